#include "base/lapack.h"

#include "base/system.h"

#include <cblas.h>
#include <dlfcn.h>
#include <stdlib.h>

/* OpenBLAS is one per process, so this is too. The last arguments of LAPACK's routines are
 * Fortran's hidden lengths of texts. */
static struct {
    void (*dgels)(const char *, const int *, const int *, const int *, double *, const int *,
                  double *, const int *, double *, const int *, int *, size_t);
    void (*dsyev)(const char *, const char *, const int *, double *, const int *, double *,
                  double *, const int *, int *, size_t, size_t);
    __typeof__(cblas_dgemm) *dgemm;
} blas;

/* OpenBLAS starts its threads as it is loaded. They would fight our own threads and processes for
 * the cores, and each takes 128 MB or spins until it can. */
static void *open_without_threads(void)
{
    bool ours = !getenv("OPENBLAS_NUM_THREADS") && setenv("OPENBLAS_NUM_THREADS", "1", 1) == 0;
    void *library = dlopen(AW_BLAS_LIBRARY, RTLD_LAZY | RTLD_LOCAL);
    void (*set_threads)(int) = NULL;
    if (ours)
        unsetenv("OPENBLAS_NUM_THREADS");
    *(void **)&set_threads = library ? dlsym(library, "openblas_set_num_threads") : NULL;
    if (ours && set_threads) /* the program may have loaded it before */
        set_threads(1);
    return library;
}

aw_status aw_lapack_load(aw_error *error)
{
    if (blas.dgemm)
        return AW_OK;
    void *library = open_without_threads();
    __typeof__(cblas_dtrsm) *dtrsm = NULL;
    if (!library || !(*(void **)&dtrsm = dlsym(library, "cblas_dtrsm")) ||
        !(*(void **)&blas.dgels = dlsym(library, "dgels_")) ||
        !(*(void **)&blas.dsyev = dlsym(library, "dsyev_")))
        return AW_FAIL("OpenBLAS cannot be loaded (%s); install it, or raise any limit on memory",
                       dlerror());
    /* It takes its workspace at its first call, and if that is not there tries for ever. */
    if (!aw_memory_has_room((size_t)200 << 20))
        return AW_NO_ROOM_TO("start");
    double matrix[4] = {1, 0, 0, 1}, right[4] = {0};
    dtrsm(CblasColMajor, CblasLeft, CblasUpper, CblasNoTrans, CblasUnit, 2, 2, 1, matrix, 2, right,
          2);
    *(void **)&blas.dgemm = dlsym(library, "cblas_dgemm");
    return AW_OK;
}

void aw_dgels(const char *trans, const int *m, const int *n, const int *nrhs, double *a,
              const int *lda, double *b, const int *ldb, double *work, const int *lwork, int *info)
{
    *info = -1;
    if (aw_lapack_load(NULL) == AW_OK)
        blas.dgels(trans, m, n, nrhs, a, lda, b, ldb, work, lwork, info, 1);
}

void aw_dsyev(const char *job, const char *triangle, const int *n, double *a, const int *lda,
              double *values, double *work, const int *lwork, int *info)
{
    *info = -1;
    if (aw_lapack_load(NULL) == AW_OK)
        blas.dsyev(job, triangle, n, a, lda, values, work, lwork, info, 1, 1);
}

void aw_dgemm(int rows, int columns, int inner, const double *a, int a_stride, const double *b,
              int b_stride, double beta, double *c, int c_stride)
{
    blas.dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, rows, columns, inner, 1, a, a_stride, b,
               b_stride, beta, c, c_stride);
}
