/* Zhuang's staggered second-order scheme in the displacement, with the nearly-PML. */
#ifndef AW_METHODS_DIFFERENCES_FIELDS_H
#define AW_METHODS_DIFFERENCES_FIELDS_H

#include "base/archive.h"
#include "base/threads.h"
#include "methods/differences/averages.h"
#include "methods/differences/grid.h"

/* The PML of one direction, over the nodes of this process's arrays that are in it. It filters
 * the three displacements, and the three stresses that act across it. */
typedef struct {
    int *slots, count;   /* each node's place among those, from the rim on; or -1 */
    float (*taps[2])[3]; /* of 1/ε at those nodes and half a cell on: gain, decay and feed */
    float *filtered[6], *histories[6];
    size_t size;
} aw_slab;

typedef struct {
    aw_staggered grid;
    aw_newmark scheme;
    aw_averages averages;
    /* After step n: u(n + 1), u(n + 1) - u(n), and the stress of u(n). */
    float *u[3], *increment[3], *stress[AW_TENSOR];
    float *memory; /* [row][term][component][node] */
    aw_slab slabs[3];
    aw_team *team;
    float *rooms;          /* one for each thread */
    double (*energies)[2]; /* of each plane */
    double energy[2];      /* twice this process's share, at the last step that measured it */
} aw_fields;

/* The grid must be there. */
aw_status aw_fields_create(aw_pool *pool, aw_fields *fields, int threads, aw_error *error);

/* The medium of the node at an index of this process's arrays. */
const aw_node_medium *aw_fields_medium(const aw_fields *fields, size_t index);

/* The rest are collective. A step leaves the loads to the caller. */
void aw_fields_step(aw_fields *fields, bool measure);

aw_status aw_fields_archive(aw_fields *fields, aw_archive *archive, aw_error *error);

#endif
