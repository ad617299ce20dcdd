/* The medium at each node of the staggered grid: the average of the ground over the cell around
 * each of its stresses and displacements. Beds are averaged as Backus does, along one axis after
 * another, so an interface acts where it is and a bed thinner than a cell keeps its effect. */
#ifndef AW_METHODS_DIFFERENCES_AVERAGES_H
#define AW_METHODS_DIFFERENCES_AVERAGES_H

#include "mesh/brick.h"
#include "methods/differences/ground.h"
#include "physics/medium.h"
#include "physics/pointwise.h"

/* Moduli with three planes of symmetry. The shear ones follow the order of the tensor. */
typedef struct {
    double normal[3][3], shear[3];
} aw_orthotropic;

/* Adds moduli·s/(s + pole) to the relaxed moduli. */
typedef struct {
    double pole;
    aw_orthotropic moduli;
    aw_recurrence stepped;
} aw_node_term;

typedef struct {
    double density[3];      /* at each displacement */
    aw_orthotropic typical; /* at the ground's omega */
    aw_orthotropic instant; /* at an infinite frequency */
    aw_orthotropic gain;    /* on the strain of the step itself */
    AW_LIST(aw_node_term) terms;
} aw_node_medium;

/* Nodes that have the same kind along every axis share a medium. */
typedef struct {
    aw_ground ground;
    double origin[3], spacing;
    int nodes[3];
    int *kinds[3], kind_counts[3];
    const aw_node_medium **media;
    int terms; /* the most that any medium has */
} aw_averages;

aw_status aw_averages_create(aw_pool *pool, const aw_brick *brick, aw_averages *out,
                             aw_error *error);

/* A node beyond the grid has the medium of the nearest one. */
static inline const aw_node_medium *aw_averages_at(const aw_averages *averages, const int node[3])
{
    size_t index = 0;
    for (int d = 2; d >= 0; d--) {
        int last = averages->nodes[d] - 1, i = node[d] < 0 ? 0 : node[d] > last ? last : node[d];
        index = index * (size_t)averages->kind_counts[d] + (size_t)averages->kinds[d][i];
    }
    return averages->media[index];
}

/* A step that is sure to be stable, and that is the longest such in uniform ground. */
double aw_averages_stable_step(const aw_averages *averages);

#endif
