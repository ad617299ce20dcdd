/* Eliminates elements' interior unknowns, so that the sparse solver sees only the skeleton. */
#ifndef AW_METHODS_IMPLICIT_INTERIOR_H
#define AW_METHODS_IMPLICIT_INTERIOR_H

#include "base/lanes.h"
#include "base/pool.h"

/* The first `inner` steps of A = L D U, without pivoting: the interior block is definite. */
typedef struct {
    int size, inner;
    aw_lanes *over_pivots;
    aw_lanes *lower, *upper; /* columns of L and rows of U, packed; the same if A is symmetric */
} aw_interior;

/* `matrix` goes column by column. Its last block becomes the skeleton's matrix; if symmetric,
 * only that block's lower triangle does. */
aw_status aw_interior_factor(aw_pool *pool, aw_lanes *matrix, int size, int inner, bool symmetric,
                             aw_interior *out, aw_error *error);

/* Turns a right-hand side into the skeleton's, after the interior's part of L⁻¹ times it. */
void aw_interior_reduce(const aw_interior *factor, aw_lanes *vector);

/* Given that part and, after it, the skeleton's solution, leaves the whole solution. */
void aw_interior_recover(const aw_interior *factor, aw_lanes *vector);

#endif
