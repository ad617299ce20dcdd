/* This process's block of a staggered grid, on PETSc's distributed array.
 *
 * Node (i, j, k) has the normal stresses. Each displacement lies half a cell further along its own
 * direction, and each shear stress along both of its own. An array has a rim of one node, which
 * holds the neighbours' values, or zeros beyond the PML. */
#ifndef AW_METHODS_DIFFERENCES_GRID_H
#define AW_METHODS_DIFFERENCES_GRID_H

#include "base/comm.h"
#include "mesh/brick.h"

typedef struct {
    const aw_brick *brick;
    const aw_comm *comm;
    double spacing;
    aw_box own, whole; /* of nodes: this process's, and everyone's */
    size_t strides[3], size;
    int neighbours[3][2];
    int thinnest[3]; /* the fewest nodes that any process has along each direction */
    MPI_Datatype faces[3];
} aw_staggered;

/* Collective. */
aw_status aw_staggered_create(aw_pool *pool, const aw_brick *brick, const aw_comm *comm,
                              aw_staggered *out, aw_error *error);

static inline size_t aw_staggered_index(const aw_staggered *grid, const int node[3])
{
    size_t index = 0;
    for (int d = 0; d < 3; d++)
        index += grid->strides[d] * (size_t)(node[d] - grid->own.low[d] + 1);
    return index;
}

/* Collective. Fills an array's rim at both ends of one direction. */
void aw_staggered_exchange(const aw_staggered *grid, int direction, float *values);

#endif
