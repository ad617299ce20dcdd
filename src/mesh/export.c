#include "mesh/export.h"

#include "base/buffer.h"
#include "base/file.h"
#include "base/hash.h"
#include "base/limits.h"
#include "mesh/gmsh.h"
#include "text/numbers.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

/* A newer Gmsh keeps a comment when it saves a file again, so this one holds a hash of the rest. */
static aw_phrase signature_of(const char *bytes, size_t size)
{
    return aw_phrase_of("$Comments\nWritten by axiwave: %016" PRIx64 "\n$EndComments\n",
                        aw_hash(0, bytes, size));
}

static bool ends_with(const char *bytes, size_t size, const char *end)
{
    return size >= strlen(end) && memcmp(bytes + size - strlen(end), end, strlen(end)) == 0;
}

/* Version 0.1 signed without the hash. */
static bool is_signed(const char *bytes, size_t size)
{
    size_t length = strlen(signature_of("", 0).text);
    return ends_with(bytes, size, "$Comments\nWritten by axiwave.\n$EndComments\n") ||
           (size > length && ends_with(bytes, size, signature_of(bytes, size - length).text));
}

/* Gmsh's node k of a cell: the vertices come first, then the edges' middles, then the centres. */
static size_t node_tag(const aw_mesh *mesh, int c, int k)
{
    static const int corners[] = {0, 1, 3, 2};
    const aw_cell *cell = &mesh->cells[c];
    return 1 + (size_t)(k < 4 ? cell->vertex[corners[k]]
                              : mesh->vertex_count +
                                    (k < 8 ? cell->edge[k - 4] : mesh->edge_count + c));
}

static aw_status add_nodes(const aw_gmsh *gmsh, const aw_mesh *mesh, int width, int surface,
                           aw_error *error)
{
    AW_SCRATCH(scratch);
    size_t count =
        (size_t)mesh->vertex_count + (width > 4 ? mesh->edge_count + mesh->cell_count : 0);
    size_t *tags = NULL, used = 0;
    double *x = NULL;
    AW_NEW(&scratch, tags, count);
    AW_NEW(&scratch, x, 3 * count);
    for (int c = 0; c < mesh->cell_count; c++)
        if (!mesh->cells[c].mode)
            for (int k = 0; k < width; k++) {
                size_t tag = node_tag(mesh, c, k);
                tags[tag - 1] = tag;
                x[3 * tag - 3] = mesh->cells[c].shape.node[aw_gmsh_quad_nodes[k]].r;
                x[3 * tag - 2] = mesh->cells[c].shape.node[aw_gmsh_quad_nodes[k]].z;
            }
    for (size_t i = 0; i < count; i++) /* the other modes are copies, and are left out */
        if (tags[i]) {
            memmove(x + 3 * used, x + 3 * i, 3 * sizeof *x);
            tags[used++] = tags[i];
        }
    AW_GMSH(ModelMeshAddNodes, 2, surface, tags, used, x, 3 * used, NULL, 0);
    return AW_OK;
}

static aw_status add_surfaces(const aw_gmsh *gmsh, const aw_model *model, const aw_mesh *mesh,
                              aw_error *error)
{
    AW_SCRATCH(scratch);
    int width = 4, surface = 0;
    for (int index = 0; index < 4 * mesh->cell_count; index++)
        if (aw_shape_side_bulge(&mesh->cells[index / 4].shape, index % 4) >
            aw_cell_slack(&mesh->cells[index / 4]))
            width = 9;
    size_t *nodes = NULL;
    AW_NEW(&scratch, nodes, (size_t)width * mesh->cell_count);
    for (int group = 0; group < 2 * model->materials.count; group++) {
        size_t count = 0;
        for (int c = 0; c < mesh->cell_count; c++)
            if (!mesh->cells[c].mode &&
                2 * mesh->cells[c].material + mesh->cells[c].outside == group)
                for (int k = 0; k < width; k++)
                    nodes[count++] = node_tag(mesh, c, k);
        if (!count)
            continue;
        AW_GMSH(ModelAddDiscreteEntity, 2, ++surface, NULL, 0);
        if (surface == 1)
            AW_TRY(add_nodes(gmsh, mesh, width, surface, error));
        AW_GMSH(ModelMeshAddElementsByType, surface, width == 4 ? AW_GMSH_QUAD4 : AW_GMSH_QUAD9,
                NULL, 0, nodes, count);
        /* The format has no way to escape a quote or a line's end. */
        aw_phrase name = aw_phrase_of("%.100s%s", model->materials.items[group / 2].name,
                                      group % 2 == 0        ? ""
                                      : !aw_is_timed(model) ? " far"
                                                            : " PML");
        for (char *c = name.text; (c = strpbrk(c, "\"\n\r"));)
            *c = '\'';
#if AW_GMSH_VERSION >= 410
        AW_GMSH(ModelAddPhysicalGroup, 2, &surface, 1, surface, "");
#else
        AW_GMSH(ModelAddPhysicalGroup, 2, &surface, 1, surface);
#endif
        AW_GMSH(ModelSetPhysicalName, 2, surface, name.text);
    }
    return AW_OK;
}

aw_status aw_mesh_write(const aw_model *model, const aw_mesh *mesh, const char *path,
                        aw_error *error)
{
    AW_PLAIN_LOCALE;
    AW_SCRATCH(scratch);
    char *bytes = NULL;
    size_t size = 0;
    if (aw_file_exists(path) &&
        (aw_file_read(&scratch, path, AW_MAX_MESH_BYTES, &bytes, &size, NULL) ||
         !is_signed(bytes, size)))
        return AW_REFUSE("%s: axiwave did not write this file, and will not replace it; choose "
                         "another name with -o, or remove it",
                         path);
    const aw_gmsh *gmsh = NULL;
    const char *folder = NULL, *draft = NULL, *beside = NULL;
    AW_TRY(aw_gmsh_open(&scratch, &gmsh, error));
    AW_TRY(add_surfaces(gmsh, model, mesh, error));
    AW_TRY(aw_file_private_folder(&scratch, &folder, error));
    AW_TRY(aw_pool_print(&scratch, &draft, error, "%s/mesh.msh", folder));
    AW_GMSH(Write, draft);
    AW_TRY(aw_file_read(&scratch, draft, AW_MAX_MESH_BYTES, &bytes, &size, error));
    if (!strstr(bytes, "$EndElements")) /* Gmsh does not notice a full disk */
        return AW_FAIL("%s: the mesh was cut short; free some space there, or set TMPDIR", folder);
    AW_BUFFER(text);
    aw_buffer_print(&text, "%s%s", bytes, signature_of(bytes, size).text);
    if (text.failed)
        return AW_OUT_OF_MEMORY;
    AW_TRY(aw_pool_print(&scratch, &beside, error, "%s.%ld.part", path, (long)getpid()));
    bool written = !aw_file_write(beside, text.text, text.length, NULL) &&
                   !aw_file_replace(beside, path, NULL);
    aw_status status = written ? AW_OK : aw_write_failed(path, error);
    remove(beside);
    return status;
}
