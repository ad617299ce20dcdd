#include "base/nonnegative.h"

#include "base/lapack.h"

#include <math.h>
#include <string.h>

typedef struct {
    int rows, columns, room;
    const double *a, *b;
    bool *free;
    double *matrix, *right, *work;
} problem;

/* The best values of the free unknowns, with the rest at 0. False if those are not independent. */
static bool solve_free(const problem *p, double *z)
{
    int count = 0, one = 1, info = 0;
    size_t column = (size_t)p->rows * sizeof *z;
    for (int j = 0; j < p->columns; j++)
        if (p->free[j])
            memcpy(p->matrix + (size_t)count++ * p->rows, p->a + (size_t)j * p->rows, column);
    if (count > p->rows)
        return false;
    memcpy(p->right, p->b, column);
    aw_dgels("N", &p->rows, &count, &one, p->matrix, &p->rows, p->right, &p->rows, p->work,
             &p->room, &info);
    for (int j = 0, k = 0; j < p->columns; j++)
        z[j] = p->free[j] ? p->right[k++] : 0;
    return info == 0;
}

/* The unknown at 0 whose rise would lower the residual fastest; or -1. */
static int steepest(const problem *p, const double *x)
{
    int best = -1;
    double most = 1e-12;
    memcpy(p->right, p->b, (size_t)p->rows * sizeof *x);
    for (int j = 0; j < p->columns; j++)
        if (x[j] != 0)
            for (int i = 0; i < p->rows; i++)
                p->right[i] -= p->a[(size_t)j * p->rows + i] * x[j];
    for (int j = 0; j < p->columns; j++) {
        const double *column = p->a + (size_t)j * p->rows;
        double slope = 0, size = 0;
        if (!p->free[j])
            for (int i = 0; i < p->rows; i++) {
                slope += column[i] * p->right[i];
                size += column[i] * column[i];
            }
        if (slope > most * sqrt(size)) {
            most = slope / sqrt(size);
            best = j;
        }
    }
    return best;
}

/* Moves x towards z until an unknown reaches 0, and holds that there. True if none did. */
static bool advance(const problem *p, double *x, const double *z)
{
    double share = 1;
    int first = -1;
    for (int j = 0; j < p->columns; j++)
        if (p->free[j] && z[j] < 0 && x[j] / (x[j] - z[j]) < share) {
            share = x[j] / (x[j] - z[j]);
            first = j;
        }
    for (int j = 0; j < p->columns; j++)
        x[j] = j == first ? 0 : fmax(x[j] + share * (z[j] - x[j]), 0);
    if (first >= 0)
        p->free[first] = false;
    return first < 0;
}

aw_status aw_solve_nonnegative(int rows, int columns, const double *a, const double *b, double *x,
                               aw_error *error)
{
    AW_SCRATCH(scratch);
    problem p = {rows, columns, 64 * (columns + 1), a, b};
    double *z = NULL;
    AW_NEW(&scratch, z, columns);
    AW_NEW(&scratch, p.free, columns);
    AW_NEW(&scratch, p.matrix, (size_t)rows * columns);
    AW_NEW(&scratch, p.right, rows);
    AW_NEW(&scratch, p.work, p.room);
    memset(x, 0, (size_t)columns * sizeof *x);
    for (int round = 0, next = 0; round < 3 * columns && (next = steepest(&p, x)) >= 0; round++) {
        p.free[next] = true;
        do {
            if (!solve_free(&p, z))
                return AW_OK;
        } while (!advance(&p, x, z));
    }
    return AW_OK;
}
