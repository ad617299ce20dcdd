#include "mesh/gmsh.h"

#include "base/system.h"
#include "case/model.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const int aw_gmsh_quad_nodes[9] = {0, 2, 8, 6, 1, 5, 7, 3, 4};

/* Gmsh is one per process, so this is too. */
static aw_gmsh functions;
static aw_error load_failure;
static pthread_once_t load_once = PTHREAD_ONCE_INIT;

/* Whether the program had loaded Gmsh before we did, and whether we have left it running. */
static bool shared, running;

/* The options that bear on what we ask of Gmsh, or that reading a mesh sets. NaN changes none. */
static const struct {
    const char *name;
    double value;
} options[] = {{"General.Terminal", 0},
               {"General.Verbosity", 1},
               {"General.AbortOnError", 2},
               {"General.NumThreads", 1},
               {"Geometry.Tolerance", 1e-12},
               {"Geometry.AutoCoherence", 1},
               {"Geometry.ScalingFactor", 1},
               {"Geometry.ExtrudeReturnLateralEntities", 1},
               {"Mesh.ElementOrder", 1},
               {"Mesh.SubdivisionAlgorithm", 0},
               {"Mesh.MeshOnlyVisible", 0},
               {"Mesh.MshFileVersion", 4.1},
               {"Mesh.Format", 10},
               {"Mesh.Binary", 0},
               {"Mesh.SaveAll", 0},
               {"Mesh.SaveParametric", 0},
               {"Mesh.ScalingFactor", 1},
               {"Mesh.NbPartitions", NAN},
               {"Mesh.PartitionConvertMsh2", 1},
               {"Mesh.PartitionCreateTopology", 0},
               {"Mesh.PartitionCreatePhysicals", 0},
               {"Mesh.PartitionCreateGhostCells", 0}};

typedef struct {
    bool ours; /* whether we started it for this model */
    int set;   /* of the options */
    double values[AW_COUNT(options)];
    char *model;
    bool added;
} borrowed;

static void load(void)
{
    /* Looking in Gmsh's own libraries first, not in PETSc's hundred, halves the time to load it.
     * That would bypass a malloc that is preloaded or a sanitizer's. Loading the largest on their
     * own halves it again, as each then looks among only those that it needs. */
    static const char *const parts[] = {AW_GMSH_PARTS NULL};
    bool own_malloc = getenv("LD_PRELOAD") || dlsym(RTLD_DEFAULT, "__asan_init");
    void *library = dlopen(AW_GMSH_LIBRARY, RTLD_LAZY | RTLD_NOLOAD);
    shared = library != NULL;
    if (!shared && !own_malloc)
        for (int k = 0; parts[k]; k++)
            dlopen(parts[k], RTLD_LAZY | RTLD_LOCAL | RTLD_DEEPBIND);
    if (!shared)
        library =
            dlopen(AW_GMSH_LIBRARY, RTLD_LAZY | RTLD_LOCAL | (own_malloc ? 0 : RTLD_DEEPBIND));
    bool whole = library != NULL;
#define FIND(name) \
    whole = whole && (*(void **)&functions.name = dlsym(library, "gmsh" #name)) != NULL;
    AW_GMSH_FUNCTIONS(FIND)
    if (!whole)
        aw_say(&load_failure,
               "Gmsh cannot be loaded (%s); install its library, %s, or raise any limit on memory",
               dlerror(), AW_GMSH_LIBRARY);
}

/* Not every version can be asked, and each complains aloud of any other call before its start. */
static bool is_started(const aw_gmsh *gmsh)
{
    int code = 0, kept = dup(STDERR_FILENO), sink = open("/dev/null", O_WRONLY | O_CLOEXEC);
    double value = NAN;
    bool hushed = kept >= 0 && sink >= 0 && dup2(sink, STDERR_FILENO) >= 0;
    gmsh->OptionGetNumber("General.Verbosity", &value, &code);
    if (hushed)
        dup2(kept, STDERR_FILENO);
    close(kept);
    close(sink);
    return !code && !isnan(value);
}

static aw_status start(const aw_gmsh *gmsh, aw_error *error)
{
    /* Gmsh changes the whole process's locale as it starts. */
    char *locale = strdup(setlocale(LC_ALL, NULL));
    int code = 0;
#if AW_GMSH_VERSION >= 409
    gmsh->Initialize(0, NULL, 0, 0, &code);
#else
    gmsh->Initialize(0, NULL, 0, &code);
#endif
    if (locale)
        setlocale(LC_ALL, locale);
    free(locale);
    return code ? aw_gmsh_failed(gmsh, error) : AW_OK;
}

static void give_back(void *state)
{
    const borrowed *b = state;
    int code = 0;
    if (b->added)
        functions.ModelRemove(&code);
    if (b->model)
        functions.ModelSetCurrent(b->model, &code);
    functions.Free(b->model);
    for (int k = b->set - 1; k >= 0; k--)
        functions.OptionSetNumber(options[k].name, b->values[k], &code);
    /* Starting takes a while, so a Gmsh that is ours alone stays running. */
    running = !(b->ours && shared);
    if (!running)
        functions.Finalize(&code);
}

aw_status aw_gmsh_open(aw_pool *pool, const aw_gmsh **out, aw_error *error)
{
    pthread_once(&load_once, load);
    if (*load_failure.message)
        return AW_FAIL("%s", load_failure.message);
    const aw_gmsh *gmsh = *out = &functions;
    if (!aw_memory_has_room(32 << 20)) /* without, it would end the program */
        return AW_NO_ROOM_TO("run Gmsh");
    borrowed *b = NULL;
    AW_NEW(pool, b, 1);
    b->ours = !(shared || running) || !is_started(gmsh);
    if (b->ours)
        AW_TRY(start(gmsh, error));
    AW_TRY(aw_pool_adopt(pool, give_back, b, error));
    for (; b->set < AW_COUNT(options); b->set++) {
        AW_GMSH(OptionGetNumber, options[b->set].name, &b->values[b->set]);
        AW_GMSH(OptionSetNumber, options[b->set].name,
                aw_or(options[b->set].value, b->values[b->set]));
    }
    AW_GMSH(ModelGetCurrent, &b->model);
    AW_GMSH(ModelAdd, "axiwave");
    b->added = true;
    return AW_OK;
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
