/* A point source, spread over a smooth patch that has the same moments.
 *
 * At one point a source holds waves far shorter than the elements can damp, and their error runs
 * along the axis and the grid's lines. The patch holds none, and yet it does the same work as the
 * point on every polynomial of the elements' order. */
#ifndef AW_SOLVE_PATCH_H
#define AW_SOLVE_PATCH_H

#include "mesh/locate.h"
#include "solve/space.h"

typedef struct {
    aw_location place;
    double share;
    bool mirrored; /* whether it stands for its image beyond r = 0 */
} aw_patch_point;

typedef AW_LIST(aw_patch_point) aw_patch;

/* The points of the whole mesh, cell by cell, whose shares add up to 1. Where a receiver leaves no
 * room for a patch, it is the point itself. */
aw_status aw_patch_create(aw_pool *pool, const aw_space *space, aw_location source, aw_patch *out,
                          aw_error *error);

#endif
