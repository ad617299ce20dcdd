#include "mesh/import.h"

#include "mesh/inspect.h"
#include "mesh/msh_file.h"
#include "mesh/split.h"
#include "text/units.h"
#include "text/words.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    aw_model *model;
    aw_pool *pool;
    const aw_gmsh *gmsh;
    aw_gmsh_nodes nodes;
    aw_keymap tagged; /* the edges of the curves that the case names */
    uint64_t *tags;
    aw_texts names[3]; /* of the physical groups, by dimension */
    aw_keymap seen;    /* the elements' first corners */
    int *materials;    /* of those elements */
    double unit, rounding;
    AW_LIST(int) empty; /* the surfaces that have no elements, nor partitions that do */
    bool may_drop_groups;
    int partition; /* of the first surface */
    bool whole;    /* whether another has another */
    AW_LIST(aw_cell) quads;
    AW_LIST(aw_triangle) triangles;
} importer;

typedef struct {
    int *items;
    size_t count;
} integers;

#define REFUSE(...) AW_REFUSE_MESH(in->model, __VA_ARGS__)
#define GET(list, name, ...)                                              \
    do {                                                                  \
        AW_GMSH(name, __VA_ARGS__);                                       \
        AW_TRY(aw_pool_adopt(in->pool, gmsh->Free, (list).items, error)); \
    } while (0)

/* A group without a name goes by its number, which is negative for a member that is reversed.
 * One that Gmsh made for a partition goes by the name of the group that it is part of. */
static aw_status add_name(importer *in, int dimension, int tag, aw_texts *names, aw_error *error)
{
    const aw_gmsh *gmsh = in->gmsh;
    char *name = NULL;
    tag = abs(tag);
    AW_GMSH(ModelGetPhysicalName, dimension, tag, &name);
    AW_TRY(aw_pool_adopt(in->pool, gmsh->Free, name, error));
    const char *whole = strncmp(name, "_part{", 6) == 0 ? strstr(name, "}_physical{") : NULL;
    long parent = whole ? labs(strtol(strchr(whole, '{') + 1, NULL, 10)) : tag;
    if (parent < tag) /* Gmsh numbers those groups after all others, and 0 is none */
        return parent ? add_name(in, dimension, (int)parent, names, error) : AW_OK;
    return aw_texts_add(in->pool, names, error, "%s", *name ? name : AW_KEY("%d", tag));
}

static aw_status names_of(importer *in, int dimension, int entity, aw_texts *names, aw_error *error)
{
    const aw_gmsh *gmsh = in->gmsh;
    integers groups;
    GET(groups, ModelGetPhysicalGroupsForEntity, dimension, entity, &groups.items, &groups.count);
    for (size_t i = 0; i < groups.count; i++)
        AW_TRY(add_name(in, dimension, groups.items[i], names, error));
    return AW_OK;
}

static aw_phrase listed(const aw_texts *names)
{
    aw_guess all = {.word = ""};
    for (int i = 0; i < names->count; i++)
        aw_guess_offer(&all, names->items[i]);
    return all.count ? all.all : aw_phrase_of("none");
}

static bool holds(const aw_texts *names, const char *name)
{
    for (int i = 0; i < names->count; i++)
        if (aw_same_word(names->items[i], name))
            return true;
    return false;
}

static aw_status check_groups(importer *in, aw_error *error)
{
    const aw_gmsh *gmsh = in->gmsh;
    aw_model *model = in->model;
    integers groups, solids;
    GET(solids, ModelMeshGetElementTypes, &solids.items, &solids.count, 3, -1);
    if (solids.count)
        return REFUSE(
            "it is a 3D mesh; mesh the r-z section alone, in the plane z = 0, with gmsh -2");
    GET(groups, ModelGetPhysicalGroups, &groups.items, &groups.count, -1);
    for (size_t i = 0; i < groups.count; i += 2)
        if (groups.items[i] == 1 || groups.items[i] == 2)
            AW_TRY(add_name(in, groups.items[i], groups.items[i + 1], &in->names[groups.items[i]],
                            error));
    if (!in->names[2].count && in->may_drop_groups)
        return REFUSE("its elements are in no physical group, as -save_all (Mesh.SaveAll) drops "
                      "them in format 2.2; save it without that option, or in format 4.1");
    if (!in->names[2].count)
        return REFUSE("it has no physical groups of surfaces; name each material, as in Physical "
                      "Surface(\"rock\") = {1};");
    const aw_texts *wanted[] = {&model->mesh.absorbing, &model->mesh.fixed, &model->curves};
    static const char *const keys[] = {"mesh.absorbing", "mesh.fixed", "loads"};
    for (int k = 0; k < AW_COUNT(keys); k++)
        for (int i = 0; i < wanted[k]->count; i++)
            if (!holds(&in->names[1], wanted[k]->items[i]))
                return AW_REFUSE_AT(
                    model, keys[k], "%s has no physical curve '%s'; use one that it has: %s",
                    model->mesh.file, wanted[k]->items[i], listed(&in->names[1]).text);
    if (!model->mesh.absorbing.items && !holds(&in->names[1], "absorbing"))
        AW_TRY(AW_WARN(
            model, "free-edge",
            "the mesh has no curve called 'absorbing', so every edge reflects; list the edges of "
            "unbounded ground in mesh.absorbing, or write mesh.absorbing: [] if there are none"));
    static const char *const usual[] = {"absorbing", "fixed"};
    for (int k = 0; k < AW_COUNT(usual); k++) {
        aw_texts *list = k ? &model->mesh.fixed : &model->mesh.absorbing;
        if (!list->items && holds(&in->names[1], usual[k]))
            AW_APPEND(model->pool, *list, usual[k]);
    }
    return AW_OK;
}

static aw_status scale_nodes(importer *in, aw_error *error)
{
    double unit = 1, size = 0;
    if (in->model->mesh.unit)
        AW_TRY(aw_unit_factor(in->model->mesh.unit, "m", &unit, error));
    for (size_t i = 0; i < in->nodes.count; i++) {
        aw_gmsh_node *node = &in->nodes.items[i];
        if (!(fabs(node->x) + fabs(node->y) + fabs(node->z) < 1e30))
            return REFUSE("node %zu has no finite position; save the mesh again", node->tag);
        *node = (aw_gmsh_node){node->tag, node->x * unit, node->y * unit, node->z * unit};
        size = fmax(size, fmax(fabs(node->x), fabs(node->y)));
    }
    in->unit = unit;
    in->rounding = 1e-9 * size;
    for (size_t i = 0; i < in->nodes.count; i++) {
        aw_gmsh_node *node = &in->nodes.items[i];
        if (fabs(node->z) > 1e-9 * size)
            return REFUSE("node %zu at (%g, %g, %g) is off the plane; draw r along x and z along "
                          "y, with Gmsh's z at 0",
                          node->tag, node->x, node->y, node->z);
        if (fabs(node->x) <= in->rounding)
            node->x = 0;
    }
    return AW_OK;
}

static uint64_t tags_for(const aw_model *model, const aw_texts *names)
{
    uint64_t tags = 0;
    for (int i = 0; i < names->count; i++) {
        tags |= holds(&model->mesh.absorbing, names->items[i]) ? AW_TAG_ABSORBING : 0;
        tags |= holds(&model->mesh.fixed, names->items[i]) ? AW_TAG_FIXED : 0;
        for (int k = 0; k < model->curves.count; k++)
            if (aw_same_word(model->curves.items[k], names->items[i]))
                tags |= (uint64_t)AW_TAG_CURVE << k;
    }
    return tags;
}

static aw_status read_curve(importer *in, int entity, aw_error *error)
{
    const aw_gmsh *gmsh = in->gmsh;
    aw_texts names = {0};
    integers types;
    /* A line between two partitions carries the numbers of its surface's groups. */
    int dimension = -1, parent = -1;
    AW_GMSH(ModelGetParent, 1, entity, &dimension, &parent);
    if (dimension == 2)
        return AW_OK;
    AW_TRY(names_of(in, 1, entity, &names, error));
    uint64_t tags = tags_for(in->model, &names);
    GET(types, ModelMeshGetElementTypes, &types.items, &types.count, 1, entity);
    if (tags)
        for (size_t t = 0; t < types.count; t++) {
            aw_gmsh_elements lines;
            AW_TRY(aw_gmsh_get_elements(in->pool, gmsh, types.items[t], entity, &lines, error));
            for (size_t i = 0; i < lines.count; i++) {
                if ((size_t)in->tagged.count >= 4 * in->nodes.count)
                    return REFUSE("its curves have more edges than its nodes allow; save it again");
                const size_t *ends = &lines.nodes[i * lines.width];
                in->tags[aw_keymap_on_edge(&in->tagged, aw_gmsh_node_index(&in->nodes, ends[0]),
                                           aw_gmsh_node_index(&in->nodes, ends[1]), 1, 2)] |= tags;
            }
        }
    return AW_OK;
}

static uint64_t tags_between(const importer *in, int a, int b)
{
    int edge = aw_keymap_find(&in->tagged, a < b ? a : b, a < b ? b : a, 1);
    return edge < 0 ? 0 : in->tags[edge];
}

/* Takes one element, turned counterclockwise and completed to second order. */
static aw_status add_element(importer *in, const size_t *tags, int width, const aw_point *given,
                             int material, int label, aw_error *error)
{
    int n = width == 3 || width == 6 ? 3 : 4, vertex[4] = {0};
    aw_point p[9] = {{0}};
    double area = 0;
    for (int k = 0; k < width; k++)
        if (given[k].r < 0 && aw_is_axisymmetric(in->model))
            return REFUSE("element %d at r = %g m, z = %g m is at r < 0; mesh only the half x >= "
                          "0, or set geometry: plane-strain",
                          label, given[k].r, given[k].z);
    for (int k = 0; k < n; k++)
        area += (given[k].r - given[0].r) * (given[(k + 1) % n].z - given[0].z) -
                (given[k].z - given[0].z) * (given[(k + 1) % n].r - given[0].r);
    for (int k = 0; k < n; k++) {
        int corner = area < 0 ? (n - k) % n : k, side = area < 0 ? n - 1 - k : k;
        aw_point a = given[side], b = given[(side + 1) % n];
        vertex[k] = aw_gmsh_node_index(&in->nodes, tags[corner]);
        p[k] = given[corner];
        p[n + k] = width > n ? given[n + side] : (aw_point){(a.r + b.r) / 2, (a.z + b.z) / 2};
    }
    if (n == 3) {
        aw_triangle triangle = {.material = material, .label = label};
        memcpy(triangle.node, p, sizeof triangle.node);
        for (int k = 0; k < 3; k++) {
            triangle.vertex[k] = vertex[k];
            triangle.tags[k] = tags_between(in, vertex[k], vertex[(k + 1) % 3]);
        }
        AW_APPEND(in->pool, in->triangles, triangle);
        return AW_OK;
    }
    for (int k = 0; k < 4; k++)
        p[8] = width == 9 ? given[8]
                          : (aw_point){p[8].r + p[4 + k].r / 2 - p[k].r / 4,
                                       p[8].z + p[4 + k].z / 2 - p[k].z / 4};
    aw_cell cell = {.vertex = {vertex[0], vertex[1], vertex[3], vertex[2]},
                    .material = material,
                    .label = label};
    for (int k = 0; k < 9; k++)
        cell.shape.node[aw_gmsh_quad_nodes[k]] = p[k];
    for (int side = 0; side < 4; side++)
        cell.tags[side] = tags_between(in, vertex[side], vertex[(side + 1) % 4]);
    AW_APPEND(in->pool, in->quads, cell);
    return AW_OK;
}

static aw_status find_material(importer *in, int entity, const aw_gmsh_elements *elements,
                               int *material, aw_error *error)
{
    aw_texts names = {0};
    AW_TRY(names_of(in, 2, entity, &names, error));
    aw_gmsh_node node = in->nodes.items[aw_gmsh_node_index(&in->nodes, elements->nodes[0])];
    int matches = 0;
    for (int i = 0; i < names.count; i++) {
        aw_phrase advice;
        int found = aw_model_find_material(in->model, names.items[i], &advice);
        matches += found >= 0;
        *material = found >= 0 ? found : *material;
    }
    if (matches != 1)
        return REFUSE("surface %d near r = %g m, z = %g m has %s material, as its physical names "
                      "are: %s; the names found in the mesh are: %s; give exactly one of each "
                      "surface's names to a material",
                      entity, node.x, node.y, matches ? "more than one" : "no", listed(&names).text,
                      listed(&in->names[2]).text);
    return AW_OK;
}

/* Format 2.2 repeats an element for each of its groups, and partitions repeat their neighbours'. */
static bool is_repeated(importer *in, const size_t *tags, int corners, int material)
{
    int least = 0, index[4] = {0}, known = in->seen.count;
    for (int k = 0; k < corners; k++) {
        index[k] = aw_gmsh_node_index(&in->nodes, tags[k]);
        least = index[k] < index[least] ? k : least;
    }
    int a = index[(least + 1) % corners], b = index[(least + corners - 1) % corners];
    int key = aw_keymap_number(&in->seen, index[least], a < b ? a : b, a < b ? b : a);
    if (key >= known)
        in->materials[key] = material;
    return key < known && in->materials[key] == material;
}

/* The nodes that elements of a higher order would have at second order, in Gmsh's order. */
static aw_status sample_geometry(importer *in, int type, int entity, int corners, double **out,
                                 aw_error *error)
{
    double triangle[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0.5, 0, 0, 0.5, 0.5, 0, 0, 0.5, 0},
           square[27] = {0};
    for (int k = 0; k < 9; k++) {
        int row = aw_gmsh_quad_nodes[k] / 3;
        square[3 * k] = aw_gmsh_quad_nodes[k] % 3 - 1;
        square[3 * k + 1] = row - 1;
    }
    const aw_gmsh *gmsh = in->gmsh;
    double *jacobians = NULL, *determinants = NULL;
    size_t counts[3];
    AW_GMSH(ModelMeshGetJacobians, type, corners == 3 ? triangle : square, corners == 3 ? 18 : 27,
            &jacobians, &counts[0], &determinants, &counts[1], out, &counts[2], entity, 0, 1);
    gmsh->Free(jacobians);
    gmsh->Free(determinants);
    return aw_pool_adopt(in->pool, gmsh->Free, *out, error);
}

static aw_status read_elements(importer *in, int type, int entity, aw_error *error)
{
    const aw_gmsh *gmsh = in->gmsh;
    aw_gmsh_elements elements;
    AW_TRY(aw_gmsh_get_elements(in->pool, gmsh, type, entity, &elements, error));
    if (!elements.count)
        return AW_OK;
    char *name = NULL;
    double *local = NULL, *sampled = NULL;
    size_t unused = 0;
    int dimension = 0, order = 0, width = 0, corners = 0, material = -1;
    AW_GMSH(ModelMeshGetElementProperties, type, &name, &dimension, &order, &width, &local, &unused,
            &corners);
    gmsh->Free(name);
    gmsh->Free(local);
    if (corners != 3 && corners != 4)
        return REFUSE(
            "element %zu of surface %d has %d corners; mesh with triangles or quadrilaterals",
            elements.tags[0], entity, corners);
    AW_TRY(find_material(in, entity, &elements, &material, error));
    if (order > 2) {
        AW_TRY(sample_geometry(in, type, entity, corners, &sampled, error));
        width = corners == 3 ? 6 : 9;
    }
    for (size_t i = 0; i < elements.count; i++) {
        const size_t *tags = &elements.nodes[i * elements.width];
        aw_point given[9] = {{0}};
        for (int k = 0; k < width; k++) {
            aw_gmsh_node node = in->nodes.items[aw_gmsh_node_index(&in->nodes, tags[k])];
            const double *x = sampled && k >= corners ? &sampled[3 * (i * width + k)] : NULL;
            given[k] = x ? (aw_point){fabs(x[0]) * in->unit > in->rounding ? x[0] * in->unit : 0,
                                      x[1] * in->unit}
                         : (aw_point){node.x, node.y};
        }
        if ((size_t)in->seen.count >= 4 * in->nodes.count)
            return REFUSE("it has more elements than its nodes allow; save it again");
        if (!is_repeated(in, tags, corners, material))
            AW_TRY(add_element(in, tags, width, given, material, (int)elements.tags[i], error));
    }
    return AW_OK;
}

static aw_status read_surface(importer *in, int entity, aw_error *error)
{
    const aw_gmsh *gmsh = in->gmsh;
    integers types, partitions;
    char *kind = NULL;
    int dimension = -1, parent = -1;
    AW_GMSH(ModelGetType, 2, entity, &kind);
    AW_TRY(aw_pool_adopt(in->pool, gmsh->Free, kind, error));
    if (strstr(kind, "Ghost"))
        return AW_OK;
    GET(types, ModelMeshGetElementTypes, &types.items, &types.count, 2, entity);
    GET(partitions, ModelGetPartitions, 2, entity, &partitions.items, &partitions.count);
    AW_GMSH(ModelGetParent, 2, entity, &dimension, &parent);
    if (!types.count && !partitions.count)
        AW_APPEND(in->pool, in->empty, entity);
    if (types.count)
        for (int k = 0; k < in->empty.count; k++)
            in->empty.items[k] *= in->empty.items[k] != parent;
    if (types.count && partitions.count) {
        in->whole = in->whole || (in->partition && in->partition != partitions.items[0]);
        in->partition = partitions.items[0];
    }
    for (size_t t = 0; t < types.count; t++)
        AW_TRY(read_elements(in, types.items[t], entity, error));
    return AW_OK;
}

static aw_status check_whole(importer *in, aw_error *error)
{
    if (in->partition && !in->whole)
        return REFUSE(
            "it holds only partition %d of a mesh; save it in one file, without -part_split",
            in->partition);
    for (int k = 0; k < in->empty.count; k++)
        if (in->empty.items[k])
            AW_TRY(AW_WARN(in->model, "empty-surface",
                           "surface %d of the mesh has no elements, so it is a hole; if it is "
                           "ground, put it in a physical group and mesh again",
                           in->empty.items[k]));
    return AW_OK;
}

/* A triangle becomes three quadrilaterals. To match, each quadrilateral then becomes four. */
static aw_status assemble(importer *in, aw_mesh *mesh, aw_error *error)
{
    int cuts = in->triangles.count ? 2 : 1;
    size_t count = (size_t)cuts * cuts * in->quads.count + 3 * (size_t)in->triangles.count;
    if (!count)
        return REFUSE("it has no surface elements; mesh it with gmsh -2");
    aw_keymap vertices;
    AW_TRY(aw_keymap_create(in->pool, 4 * count, &vertices, error));
    *mesh = (aw_mesh){.pool = in->model->pool};
    AW_NEW(mesh->pool, mesh->cells, count);
    for (int i = 0; i < in->quads.count; i++)
        aw_split_cell(&in->quads.items[i], cuts, cuts, i, &vertices, mesh);
    for (int i = 0; i < in->triangles.count; i++)
        aw_split_triangle(&in->triangles.items[i], in->quads.count + i, &vertices, mesh);
    mesh->regular_count = mesh->cell_count;
    mesh->vertex_count = vertices.count;
    return AW_OK;
}

aw_status aw_mesh_import(aw_model *model, aw_mesh *mesh, aw_error *error)
{
    AW_PLAIN_LOCALE;
    AW_SCRATCH(scratch);
    importer state = {.model = model, .pool = &scratch}, *in = &state;
    AW_TRY(aw_gmsh_open(&scratch, &in->gmsh, error));
    const aw_gmsh *gmsh = in->gmsh;
    AW_TRY(aw_gmsh_merge_safely(gmsh, model->mesh.file, &in->may_drop_groups, error));
    AW_TRY(check_groups(in, error));
    AW_TRY(aw_gmsh_get_nodes(&scratch, gmsh, &in->nodes, error));
    AW_TRY(scale_nodes(in, error));
    AW_TRY(aw_keymap_create(&scratch, 4 * in->nodes.count, &in->tagged, error));
    AW_NEW(&scratch, in->tags, 4 * in->nodes.count);
    AW_TRY(aw_keymap_create(&scratch, 4 * in->nodes.count, &in->seen, error));
    AW_NEW(&scratch, in->materials, 4 * in->nodes.count);
    for (int dimension = 1; dimension <= 2; dimension++) {
        integers entities;
        GET(entities, ModelGetEntities, &entities.items, &entities.count, dimension);
        for (size_t i = 1; i < entities.count; i += 2)
            AW_TRY((dimension == 1 ? read_curve : read_surface)(in, entities.items[i], error));
    }
    AW_TRY(check_whole(in, error));
    AW_TRY(assemble(in, mesh, error));
    AW_TRY(aw_mesh_inspect(model, mesh, error));
    return holds(&in->names[1], "free") ? AW_OK : aw_mesh_warn_of_gaps(model, mesh, error);
}
