/* Least squares with unknowns that cannot be negative, by Lawson and Hanson's active set. */
#ifndef AW_BASE_NONNEGATIVE_H
#define AW_BASE_NONNEGATIVE_H

#include "base/pool.h"

/* Minimises |Ax - b|. A has that many rows, and lies column by column. */
aw_status aw_solve_nonnegative(int rows, int columns, const double *a, const double *b, double *x,
                               aw_error *error);

#endif
