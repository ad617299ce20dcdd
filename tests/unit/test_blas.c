/* The shortcuts for MUMPS's BLAS calls on one vector. */
#include "base/status.h"
#include "check.h"

#include <math.h>

void dgemm_(const char *, const char *, const int *, const int *, const int *, const double *,
            const double *, const int *, const double *, const int *, const double *, double *,
            const int *);
void dtrsm_(const char *, const char *, const char *, const char *, const int *, const int *,
            const double *, const double *, const int *, double *, const int *);

enum { MOST = 21 };
static const int one = 1, stride = MOST;

static double entry(bool transposed, int i, int j)
{
    return transposed ? entry(false, j, i) : 0.3 * sin(1.0 + 3 * i + 7 * j * j);
}

static void fill(double matrix[MOST * MOST], double vector[MOST])
{
    for (int k = 0; k < MOST * MOST; k++)
        matrix[k] = entry(false, k % MOST, k / MOST);
    for (int k = 0; k < MOST; k++)
        vector[k] = cos(k);
}

TEST(a_product_is_its_definition)
{
    for (int trial = 0; trial < 2 * MOST * MOST; trial++) {
        int rows = 1 + trial % MOST, inner = 1 + trial / MOST % MOST;
        bool transposed = trial >= MOST * MOST;
        double a[MOST * MOST], x[MOST], y[MOST], alpha = -2, beta = trial % 3;
        fill(a, x);
        fill(a, y);
        dgemm_(transposed ? "t" : "N", "N", &rows, &one, &inner, &alpha, a, &stride, x, &stride,
               &beta, y, &stride);
        for (int i = 0; i < MOST; i++) {
            double sum = 0;
            for (int j = 0; j < inner; j++)
                sum += entry(transposed, i, j) * x[j];
            ASSERT_NEAR(y[i], i < rows ? alpha * sum + beta * cos(i) : cos(i), 1e-13);
        }
    }
}

TEST(a_triangular_solve_leaves_no_residual)
{
    for (int trial = 0; trial < 2 * MOST; trial++) {
        int size = 1 + trial / 2;
        bool transposed = trial % 2;
        double a[MOST * MOST], x[MOST];
        fill(a, x);
        dtrsm_("L", "U", transposed ? "T" : "N", "U", &size, &one, &(double){1}, a, &stride, x,
               &stride);
        for (int i = 0; i < size; i++) {
            double sum = x[i];
            for (int j = transposed ? 0 : i + 1; j < (transposed ? i : size); j++)
                sum += entry(transposed, i, j) * x[j];
            ASSERT_NEAR(sum, cos(i), 1e-12);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_product_is_its_definition),
        cmocka_unit_test(a_triangular_solve_leaves_no_residual),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
