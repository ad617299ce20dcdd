/* The displacement and the strain at a point, as sums over the nodes around it. A receiver reads
 * them, and a load works on them.
 *
 * The strain jumps at an interface, so the nodes are taken from the point's own material. Where
 * that is too thin to hold enough, the stencil follows what is continuous across the beds instead.
 */
#ifndef AW_METHODS_DIFFERENCES_STENCIL_H
#define AW_METHODS_DIFFERENCES_STENCIL_H

#include "methods/differences/averages.h"
#include "methods/differences/grid.h"

typedef struct {
    int component;
    size_t index;
    float displacement[3], strain[AW_TENSOR]; /* of the point, for a unit of the node's own */
} aw_weight;

typedef struct {
    AW_LIST(aw_weight) weights; /* of this process's nodes */
    int material;
} aw_stencil;

/* `material` picks the side of an interface, as for aw_model_step_into(). */
aw_status aw_stencil_create(aw_pool *pool, const aw_averages *averages, const aw_staggered *grid,
                            const double at[3], int material, aw_stencil *out, aw_error *error);

/* Why the strain at a point may be wrong however fine the grid is, unless it resolves the point's
 * own body; or NULL. */
const char *aw_stencil_doubt(const aw_ground *ground, const double at[3], int material);

#endif
