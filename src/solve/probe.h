/* Reading a state: at one point, all over an element, or as an integral over the regular domain. */
#ifndef AW_SOLVE_PROBE_H
#define AW_SOLVE_PROBE_H

#include "mesh/locate.h"
#include "physics/medium.h"
#include "physics/reading.h"
#include "solve/state.h"

/* A point in a cell of this process. */
typedef struct {
    const aw_batch *batch;
    int lane;
    double radius;      /* as in aw_local_state */
    aw_local *unknowns; /* of the element's vector */
    aw_jet *shapes;     /* the nodes' shape functions */
    double *spread;     /* the weights of values at the quadrature points */
    double height;
} aw_probe;

aw_status aw_probe_create(aw_pool *pool, const aw_space *space, aw_location place, aw_probe *out,
                          aw_error *error);
void aw_probe_read(const aw_probe *probe, const aw_space *space, const aw_state *state,
                   double out[AW_SOLVED_QUANTITIES]);

typedef struct {
    aw_point at;
    double values[AW_SOLVED_QUANTITIES];
} aw_reading;

/* Reads a batch at evenly spaced points, as many as it has nodes: out[lane·points + point].
 * What depends on a field that the state lacks is zero. */
void aw_probe_evenly(const aw_space *space, const aw_batch *batch, const aw_state *state,
                     aw_reading *out);

/* This process's share of the kinetic and the strain energy, which in a static run goes on to the
 * far edge. Only fluids need the state's a. */
void aw_probe_energy(const aw_space *space, const aw_state *state, double energy[2]);

/* The displacements at the regular domain's quadrature points, weighted so that their sum of
 * squares is this process's share of ∫u·u. Returns their number; `out` may be NULL. */
size_t aw_probe_displacements(const aw_space *space, const aw_state *state, double *out);

/* Their aw_block_size, where all that lies outside the regular domain is a PML. */
int aw_displacement_lanes(const aw_space *space, const aw_cell *cell);

/* Adds twice those energies of one batch, from its element vectors and its carried values. */
void aw_probe_batch_energy(const aw_space *space, const aw_batch *batch,
                           const aw_lanes *const fields[3], const aw_lanes *carried,
                           aw_lanes energy[2]);

/* How many of u, v and a the energy needs. */
static inline int aw_space_energy_fields(const aw_space *space)
{
    return space->has_fluid ? 3 : 2;
}

#endif
