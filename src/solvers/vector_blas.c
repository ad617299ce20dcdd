/* Debian's MUMPS solves for one vector through dgemm and dtrsm. Its fronts are small, and OpenBLAS
 * spends longer packing or dispatching each than using it. These two stand in front of OpenBLAS's,
 * for the libraries that this module loads, and do such calls in place. All other calls go through
 * unchanged. */
#include "base/lanes.h"

#include <dlfcn.h>
#include <stdbool.h>
#include <stddef.h>

#define EXPORT __attribute__((visibility("default")))

EXPORT void dgemm_(const char *trans_a, const char *trans_b, const int *m, const int *n,
                   const int *k, const double *alpha, const double *a, const int *lda,
                   const double *b, const int *ldb, const double *beta, double *c, const int *ldc);
EXPORT void dtrsm_(const char *side, const char *triangle, const char *trans, const char *diagonal,
                   const int *m, const int *n, const double *alpha, const double *a, const int *lda,
                   double *b, const int *ldb);

static __typeof__(dgemm_) *library_gemm;
static __typeof__(dtrsm_) *library_trsm;

__attribute__((constructor)) static void find_blas(void)
{
    *(void **)&library_gemm = dlsym(RTLD_NEXT, "dgemm_");
    *(void **)&library_trsm = dlsym(RTLD_NEXT, "dtrsm_");
}

static bool is(const char *letter, char capital)
{
    return (*letter & ~0x20) == capital;
}

typedef double loose_lanes __attribute__((vector_size(sizeof(aw_lanes)), aligned(sizeof(double))));

AW_INLINE double dot(int count, const double *x, const double *y)
{
    aw_lanes sums[2] = {{0}};
    int i = 0;
    for (; i + 2 * AW_LANES <= count; i += 2 * AW_LANES) {
        sums[0] += *(const loose_lanes *)(x + i) * *(const loose_lanes *)(y + i);
        sums[1] +=
            *(const loose_lanes *)(x + i + AW_LANES) * *(const loose_lanes *)(y + i + AW_LANES);
    }
    sums[0] += sums[1];
    double sum = (sums[0][0] + sums[0][2]) + (sums[0][1] + sums[0][3]);
    for (; i < count; i++)
        sum += x[i] * y[i];
    return sum;
}

AW_INLINE void add_multiple(int count, double factor, const double *restrict x, double *restrict y)
{
    for (int i = 0; i < count; i++)
        y[i] += factor * x[i];
}

/* y = alpha A x + beta y, or the same with A's transpose. A has `columns` of length `rows`. */
AW_WIDEST static void multiply(bool transposed, int rows, int columns, double alpha,
                               const double *restrict a, size_t stride, const double *restrict x,
                               double beta, double *restrict y)
{
    if (beta != 1)
        for (int i = 0; i < (transposed ? columns : rows); i++)
            y[i] = beta == 0 ? 0 : beta * y[i];
    int j = 0;
    for (; !transposed && j + 4 <= columns; j += 4, a += 4 * stride) {
        const double f[4] = {alpha * x[j], alpha * x[j + 1], alpha * x[j + 2], alpha * x[j + 3]};
        for (int i = 0; i < rows; i++)
            y[i] += f[0] * a[i] + f[1] * a[stride + i] + f[2] * a[2 * stride + i] +
                    f[3] * a[3 * stride + i];
    }
    for (; j < columns; j++, a += stride)
        if (transposed)
            y[j] += alpha * dot(rows, a, x);
        else
            add_multiple(rows, alpha * x[j], a, y);
}

/* x = U⁻¹ x, or the same with U's transpose, for an upper triangle with a diagonal of ones. */
AW_WIDEST static void substitute(bool transposed, int n, const double *u, size_t stride, double *x)
{
    for (int j = 1; j < n; j++)
        if (transposed)
            x[j] -= dot(j, u + j * stride, x);
        else
            add_multiple(n - j, -x[n - j], u + (n - j) * stride, x);
}

void dgemm_(const char *trans_a, const char *trans_b, const int *m, const int *n, const int *k,
            const double *alpha, const double *a, const int *lda, const double *b, const int *ldb,
            const double *beta, double *c, const int *ldc)
{
    bool transposed = !is(trans_a, 'N');
    if (*n == 1 && is(trans_b, 'N'))
        multiply(transposed, transposed ? *k : *m, transposed ? *m : *k, *alpha, a, (size_t)*lda, b,
                 *beta, c);
    else
        library_gemm(trans_a, trans_b, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc);
}

void dtrsm_(const char *side, const char *triangle, const char *trans, const char *diagonal,
            const int *m, const int *n, const double *alpha, const double *a, const int *lda,
            double *b, const int *ldb)
{
    if (*n == 1 && *alpha == 1 && is(side, 'L') && is(triangle, 'U') && is(diagonal, 'U'))
        substitute(!is(trans, 'N'), *m, a, (size_t)*lda, b);
    else
        library_trsm(side, triangle, trans, diagonal, m, n, alpha, a, lda, b, ldb);
}
