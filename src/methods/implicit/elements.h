/* The weak form over the elements of a batch, and the histories at their points. */
#ifndef AW_METHODS_IMPLICIT_ELEMENTS_H
#define AW_METHODS_IMPLICIT_ELEMENTS_H

#include "solve/space.h"

/* What a batch needs beyond its geometry. */
typedef struct {
    const aw_space *space;
    const aw_batch *batch;
    const aw_law *law;
    bool nearly;
    int point_histories;
    double row_scale; /* in a fluid -1/(βΔt²), which makes the coupled matrix symmetric */
    aw_lanes *mass;   /* at the points; all that a batch without histories needs to step */
    aw_stretch_filters *filters;       /* at the points */
    aw_lane_filter (*node_filters)[2]; /* 1/ε_r and 1/ε_z at the nodes, in a nearly-PML */
    aw_lanes *history;                 /* or NULL */
} aw_elements;

/* The aw_block_size of the histories. */
int aw_elements_history_lanes(const aw_space *space, const aw_cell *cell);

aw_status aw_elements_create(aw_pool *pool, const aw_space *space, const aw_batch *batch,
                             const aw_law *law, const aw_absorber *absorber, aw_lanes *history,
                             aw_elements *out, aw_error *error);

/* The arguments below are element vectors. */

/* out = the effective matrix times x. */
void aw_elements_apply(const aw_elements *elements, const aw_lanes *x, aw_lanes *out);

/* Moves the histories on to the solution u, and fills the batch's part of state->carried. */
void aw_elements_advance(const aw_elements *elements, const aw_lanes *u,
                         const aw_lanes *predicted_u, const aw_lanes *predicted_v, double *carried);

/* out = the forces that the past exerts at the next step, were its solution zero. */
void aw_elements_recall(const aw_elements *elements, const aw_lanes *predicted_u, aw_lanes *out);

#endif
