#include "mesh/gmsh.h"

#include "base/file.h"
#include "base/limits.h"
#include "text/decode.h"
#include "text/numbers.h"
#include "text/words.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

const int aw_gmsh_quad_nodes[9] = {0, 2, 8, 6, 1, 5, 7, 3, 4};

/* Gmsh is one per process, so this is too. */
static aw_gmsh functions;
static aw_error load_failure;
static pthread_once_t load_once = PTHREAD_ONCE_INIT;

static aw_status set_options(const aw_gmsh *gmsh, aw_error *error)
{
    /* Gmsh changes the whole process's locale as it starts. */
    char *locale = strdup(setlocale(LC_ALL, NULL));
    int code = 0;
    gmsh->Initialize(0, NULL, 0, &code);
    if (locale)
        setlocale(LC_ALL, locale);
    free(locale);
    if (code)
        return aw_gmsh_failed(gmsh, error);
    AW_GMSH(OptionSetNumber, "General.Terminal", 0);
    AW_GMSH(OptionSetNumber, "General.NumThreads", 1);
    AW_GMSH(OptionSetNumber, "Geometry.Tolerance", 1e-12);
    return AW_OK;
}

static void load(void)
{
    /* Looking in Gmsh's own libraries first, not in PETSc's hundred, halves the time to load it.
     * That would bypass a malloc that is preloaded or a sanitizer's. */
    bool own_malloc = getenv("LD_PRELOAD") || dlsym(RTLD_DEFAULT, "__asan_init");
    void *library =
        dlopen(AW_GMSH_LIBRARY, RTLD_LAZY | RTLD_LOCAL | (own_malloc ? 0 : RTLD_DEEPBIND));
    bool whole = library != NULL;
#define FIND(name) \
    whole = whole && (*(void **)&functions.name = dlsym(library, "gmsh" #name)) != NULL;
    AW_GMSH_FUNCTIONS(FIND)
    if (whole)
        set_options(&functions, &load_failure);
    else
        aw_say(&load_failure, "Gmsh cannot be loaded (%s); install its library, %s", dlerror(),
               AW_GMSH_LIBRARY);
}

static void remove_model(void *gmsh)
{
    int code = 0;
    ((const aw_gmsh *)gmsh)->ModelRemove(&code);
}

aw_status aw_gmsh_open(aw_pool *pool, const aw_gmsh **out, aw_error *error)
{
    pthread_once(&load_once, load);
    if (*load_failure.message)
        return AW_FAIL("%s", load_failure.message);
    const aw_gmsh *gmsh = *out = &functions;
    AW_GMSH(ModelAdd, "axiwave");
    return aw_pool_adopt(pool, remove_model, &functions, error);
}

aw_status aw_gmsh_failed(const aw_gmsh *gmsh, aw_error *error)
{
    char *message = NULL;
    int code = 0;
    gmsh->LoggerGetLastError(&message, &code);
    aw_say(error, "Gmsh failed: %s", !code && message && *message ? message : "it gives no reason");
    gmsh->Free(message);
    return AW_FAILED;
}

static int by_tag(const void *left, const void *right)
{
    const aw_gmsh_node *a = left, *b = right;
    return (a->tag > b->tag) - (a->tag < b->tag);
}

aw_status aw_gmsh_get_nodes(aw_pool *pool, const aw_gmsh *gmsh, aw_gmsh_nodes *out, aw_error *error)
{
    size_t *tags = NULL, coordinates = 0, parameters = 0;
    double *x = NULL, *u = NULL;
    AW_GMSH(ModelMeshGetNodes, &tags, &out->count, &x, &coordinates, &u, &parameters, -1, -1, 0, 0);
    out->items = aw_pool_allocate(pool, out->count, sizeof *out->items);
    for (size_t i = 0; out->items && i < out->count; i++)
        out->items[i] = (aw_gmsh_node){tags[i], x[3 * i], x[3 * i + 1], x[3 * i + 2]};
    gmsh->Free(tags);
    gmsh->Free(x);
    gmsh->Free(u);
    if (!out->items)
        return AW_OUT_OF_MEMORY;
    qsort(out->items, out->count, sizeof *out->items, by_tag);
    return AW_OK;
}

aw_status aw_gmsh_get_elements(aw_pool *pool, const aw_gmsh *gmsh, int type, int entity,
                               aw_gmsh_elements *out, aw_error *error)
{
    size_t nodes = 0;
    AW_GMSH(ModelMeshGetElementsByType, type, &out->tags, &out->count, &out->nodes, &nodes, entity,
            0, 1);
    out->width = out->count ? nodes / out->count : 0;
    aw_status status = aw_pool_adopt(pool, gmsh->Free, out->tags, error);
    AW_TRY(aw_pool_adopt(pool, gmsh->Free, out->nodes, error));
    return status;
}

int aw_gmsh_node_index(const aw_gmsh_nodes *nodes, size_t tag)
{
    const aw_gmsh_node key = {.tag = tag};
    const aw_gmsh_node *found = bsearch(&key, nodes->items, nodes->count, sizeof key, by_tag);
    return found ? (int)(found - nodes->items) : 0;
}

/* The end of the first section called `mark`, or 0. */
static size_t end_of(const char *bytes, size_t size, const char *mark)
{
    const char *found = memmem(bytes, size, mark, strlen(mark));
    return found ? (size_t)(found - bytes) + strlen(mark) : 0;
}

/* Gmsh runs as a script any file that does not start as a mesh does. */
static aw_status read_vetted(aw_pool *pool, const char *path, char **bytes, size_t *size,
                             aw_error *error)
{
    static const char start[] = "$MeshFormat";
    AW_TRY(aw_file_read(pool, path, AW_MAX_MESH_BYTES, bytes, size, error));
    const char *line = *bytes + strcspn(*bytes, "\n"), *flag = line + strcspn(line, " ");
    bool binary = strncmp(*bytes, start, strlen(start)) == 0 && strncmp(flag, " 1 ", 3) == 0;
    if (!binary && aw_decode(pool, path, *bytes, *size, bytes, NULL) == AW_OK) {
        *bytes = aw_trim(*bytes);
        *size = strlen(*bytes);
    }
    double version = 0;
    if (strncmp(*bytes, start, strlen(start)) != 0 ||
        !aw_scan_number(*bytes + strlen(start) + strspn(*bytes + strlen(start), " \r\n"), &version))
        return AW_REFUSE("%s:1: this is not a Gmsh mesh, as it does not start with $MeshFormat; "
                         "mesh a .geo file first, with gmsh -2 FILE.geo",
                         path);
    if (version < 2 || (version >= 3 && version < 4) || version > 4.1)
        return AW_REFUSE("%s:2: this is mesh format %g; save it as format 2.2 or 4.1", path,
                         version);
    size_t elements = end_of(*bytes, *size, "$EndElements");
    size_t names = end_of(*bytes, *size, "$EndPhysicalNames");
    if (!elements || !end_of(*bytes, *size, "$EndNodes"))
        return AW_REFUSE("%s:1: the file is truncated, or holds no mesh, as it has no "
                         "$EndElements; mesh it and save it again",
                         path);
    *size = elements > names ? elements : names; /* what follows is results, not mesh */
    (*bytes)[(*size)++] = '\n';
    return AW_OK;
}

/* A damaged file can crash Gmsh's reader, so a child process tries it first. */
static bool reader_survives(const aw_gmsh *gmsh, const char *path)
{
    pid_t child = fork();
    int code = 0;
    if (child == 0) {
        dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
        gmsh->Merge(path, &code);
        _exit(0);
    }
    while (child > 0 && waitpid(child, &code, 0) < 0 && errno == EINTR)
        continue;
    return code == 0;
}

aw_status aw_gmsh_merge_safely(const aw_gmsh *gmsh, const char *path, aw_error *error)
{
    AW_SCRATCH(scratch);
    char *bytes = NULL;
    size_t size = 0;
    AW_TRY(read_vetted(&scratch, path, &bytes, &size, error));
    /* Gmsh also runs NAME.opt beside NAME, and picks a reader by the name; so it gets a copy. */
    const char *folder = NULL, *copy = NULL;
    AW_TRY(aw_file_private_folder(&scratch, &folder, error));
    AW_TRY(aw_pool_print(&scratch, &copy, error, "%s/mesh.msh", folder));
    AW_TRY(aw_file_write(copy, bytes, size, error));
    int code = !reader_survives(gmsh, copy);
    if (!code)
        gmsh->Merge(copy, &code);
    if (code)
        return AW_REFUSE(
            "%s:1: the file is damaged or truncated, and Gmsh cannot read it; save the mesh again",
            path);
    return AW_OK;
}
