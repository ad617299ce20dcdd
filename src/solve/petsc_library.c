#include "solve/petsc_library.h"

#include "base/lapack.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

aw_petsc_symbols aw_petsc;

/* The module of src/solvers/ lies beside this library, and links PETSc. A program that has this
 * code linked into itself takes PETSc as it is. */
static void *open_library(void)
{
    Dl_info own = {0};
    char path[PATH_MAX] = "";
    const char *slash = dladdr(&aw_petsc, &own) ? strrchr(own.dli_fname, '/') : NULL;
    if (slash)
        aw_print(path, sizeof path, "%.*s/%s", (int)(slash - own.dli_fname), own.dli_fname,
                 AW_SOLVERS_MODULE);
    void *library = slash ? dlopen(path, RTLD_LAZY | RTLD_LOCAL) : NULL;
    return library ? library : dlopen(AW_PETSC_LIBRARY, RTLD_LAZY | RTLD_LOCAL);
}

/* A MUMPS that was built with OpenMP would round differently from run to run, and its threads do
 * not survive the fork of a worker. */
static void spare_threads(void *library)
{
    void (*set_threads)(int) = NULL;
    *(void **)&set_threads = dlsym(library, "omp_set_num_threads");
    if (set_threads && !getenv("OMP_NUM_THREADS"))
        set_threads(1);
}

/* A program that links PETSc too may hold the one copy of a variable itself. */
static void *find(void *library, const char *name)
{
    void *global = dlsym(RTLD_DEFAULT, name);
    return global ? global : dlsym(library, name);
}

aw_status aw_petsc_load(aw_error *error)
{
    if (aw_petsc.PetscInitialize)
        return AW_OK;
    AW_TRY(aw_lapack_load(error));
    void *library = open_library();
    aw_petsc_symbols found = {0};
    bool whole = library != NULL;
#define FIND(name) whole = whole && (*(void **)&found.name = find(library, #name)) != NULL;
    AW_PETSC_SYMBOLS(FIND)
    if (!whole)
        return AW_FAIL(
            "PETSc cannot be loaded (%s); install its library, %s, or raise any limit on memory",
            dlerror(), AW_PETSC_LIBRARY);
    aw_petsc = found;
    spare_threads(library);
    return AW_OK;
}
