/* The unknowns, and how they and the elements are spread over the processes.
 *
 * A local vector holds the skeleton (the nodes on edges) that this process owns, then the rest of
 * the skeleton that its elements touch, then one slot that stands for everything held at zero,
 * and then each batch's interior nodes, lane by lane. */
#ifndef AW_SOLVE_SPACE_H
#define AW_SOLVE_SPACE_H

#include "base/archive.h"
#include "base/comm.h"
#include "element/tensor.h"
#include "mesh/bond.h"
#include "physics/medium.h"
#include "physics/pointwise.h"

typedef int aw_local;      /* a place in a local vector */
typedef int64_t aw_global; /* a number that all processes share */

/* The most unknowns of an element, and of its edges. */
enum {
    AW_ELEMENT_UNKNOWNS = AW_COMPONENTS * AW_SQUARE,
    AW_SKELETON_UNKNOWNS = AW_COMPONENTS * 4 * AW_MAX_ORDER
};

/* The geometry at a quadrature point. */
typedef struct {
    aw_lanes xi_r, xi_z, eta_r, eta_z; /* the derivatives of ξ and η */
    aw_lanes weight;       /* of the quadrature, with 2π or the mirror's 2, without r */
    aw_lanes radius, hoop; /* as in aw_quadrature_point */
    aw_lanes blend;        /* likewise */
} aw_metric;

/* Up to AW_LANES elements of one mode, material and kind. Spare lanes repeat the first element's
 * geometry and stay at rest. An element's vector goes by component, and then by node. */
typedef struct {
    int count, cell[AW_LANES];
    const aw_medium *medium;
    const aw_kinematics *kinematics;
    int material, mode;
    bool stretched, outside;
    int components, size, inner; /* the first `inner` of its `size` unknowns are interior */
    const int *order;            /* those unknowns' places in the element's vector */
    aw_local (*skeleton)[AW_LANES], interior;
    int carried;             /* where a state keeps its points' aw_local_state.carried, or -1 */
    const aw_basis *rule[2]; /* the quadrature along ξ and η */
    aw_tables tables;
    aw_metric *metric;
} aw_batch;

/* An edge along which the ground slides against a bond. */
typedef struct {
    aw_bond bond;
    aw_local unknowns[AW_LINE][2]; /* one horizontal component at each node, above and below */
} aw_spring;

typedef struct {
    const aw_model *model;
    const aw_mesh *mesh;
    const aw_comm *comm;
    aw_kinematics *kinematics; /* of each mode */
    aw_basis basis, reduced;
    aw_basis lobatto, jacobi[2]; /* the rules of the explicit method */
    int points;                  /* and nodes, of an element */

    int *owner; /* each cell's process */
    int *slot;  /* each cell's batch·AW_LANES + lane; -1 on other processes */
    aw_batch *batches;
    int batch_count, orders[AW_COMPONENTS][AW_ELEMENT_UNKNOWNS];

    aw_local owned, skeleton, size; /* `skeleton` is also the slot that stays zero */
    int carried_size;
    aw_global unknowns, first_owned;
    aw_global *rows;  /* of the local skeleton, in the effective matrix */
    aw_layout layout; /* the key of an unknown is its node's number·kinds + its kind */
    int kinds;
    bool has_fluid;
    AW_LIST(aw_spring) springs; /* of this process's regular cells */
    aw_local *first_of_node;
    uint16_t *kinds_of_node; /* bit k: the skeleton node has the unknown of kind k */
} aw_space;

aw_status aw_space_create(aw_pool *pool, const aw_model *model, const aw_mesh *mesh,
                          const aw_comm *comm, aw_space **out, aw_error *error);

/* The side of a cell whose direction across takes Jacobi's rule; or -1. */
int aw_space_axis_side(const aw_space *space, const aw_cell *cell);

/* Which of an edge's two cells carries its term: the upper at a spring, the solid at a fluid-solid
 * interface, or the one at a dashpot; -1 if it has none. */
int aw_space_carrier(const aw_space *space, int edge, aw_bond *bond);

/* A cell's nodes and quadrature along ξ (0) or η (1). */
const aw_basis *aw_space_rule(const aw_space *space, const aw_cell *cell, int direction);

/* The number of a cell's node, which does not depend on the processes. */
aw_global aw_space_node(const aw_space *space, int cell, int node);

/* The unknown of that kind at a node of a cell of this process. */
aw_local aw_space_unknown(const aw_space *space, int cell, int node, int kind);

/* That of a bond whose upper cell is this process's, along r or around the axis. */
aw_spring aw_space_spring(const aw_space *space, aw_bond bond, bool around);

/* Between a local vector and the vectors of a batch's elements. */
void aw_batch_gather(const aw_batch *batch, const double *vector, aw_lanes *element);

/* How many aw_lanes a batch has of a state's carried values. */
int aw_carried_lanes(const aw_space *space, const aw_cell *cell);

static inline const aw_kinematics *aw_cell_kinematics(const aw_space *space, const aw_cell *cell)
{
    return &space->kinematics[cell->mode];
}

static inline int aw_cell_components(const aw_space *space, const aw_cell *cell)
{
    return aw_medium_components(aw_cell_medium(space->model, cell),
                                aw_cell_kinematics(space, cell)->circumferential);
}

/* The cell that stands for all of a batch's. */
static inline const aw_cell *aw_batch_cell(const aw_space *space, const aw_batch *batch)
{
    return &space->mesh->cells[batch->cell[0]];
}

static inline int aw_batch_carried(const aw_batch *batch)
{
    return aw_medium_carried(batch->medium, batch->kinematics->circumferential);
}

AW_INLINE aw_value_gradient aw_metric_jets(const aw_metric *m, const aw_sampled *field, int q)
{
    return (aw_value_gradient){field->value[q], m->xi_r * field->xi[q] + m->eta_r * field->eta[q],
                               m->xi_z * field->xi[q] + m->eta_z * field->eta[q]};
}

#endif
