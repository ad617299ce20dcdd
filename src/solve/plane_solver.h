/* What the steppers on an r-z mesh share. They keep their solution in solver->state, or copy it
 * there to be read. */
#ifndef AW_SOLVE_PLANE_SOLVER_H
#define AW_SOLVE_PLANE_SOLVER_H

#include "solve/stepper.h"

/* Collective. Makes the space, the state, the loads' vectors and the gauges. */
aw_status aw_plane_solver_create(aw_pool *pool, aw_solver *solver, aw_error *error);

/* These four are members of aw_stepper. */
void aw_plane_solver_sample(const aw_solver *solver, int gauge, double out[AW_SOLVED_QUANTITIES]);
void aw_plane_solver_energy(const aw_solver *solver, double out[2]);
aw_port aw_plane_solver_port(const aw_solver *solver, int load);
const double *aw_plane_solver_field(const aw_solver *solver);
#define AW_READS_OF_STATE                                               \
    .sample = aw_plane_solver_sample, .energy = aw_plane_solver_energy, \
    .port = aw_plane_solver_port, .field = aw_plane_solver_field

/* Moves the loads on to solver->step. */
void aw_plane_solver_advance_loads(aw_solver *solver);

#endif
