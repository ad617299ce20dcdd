/* Steps a planned model through time. It knows nothing of files. */
#ifndef AW_SOLVE_SOLVER_H
#define AW_SOLVE_SOLVER_H

#include "solve/stepper.h"

/* Starts a solver that has its model, processes, mesh, places and stepper, at rest at step 0. These
 * three are collective. */
aw_status aw_solver_start(aw_pool *pool, aw_solver *solver, aw_stepper_cache *cache,
                          aw_error *error);
aw_status aw_solver_advance(aw_solver *solver, aw_error *error);
aw_status aw_solver_archive(aw_solver *solver, aw_archive *archive, aw_error *error);

/* For a stepper in 3D that has framed its picture: one gauge for each station, along x, y and z. */
aw_status aw_solver_gauge_stations(aw_pool *pool, aw_solver *solver, aw_error *error);

/* This process's share of the kinetic and the strain energy. */
void aw_solver_energy(const aw_solver *solver, double energy[2]);

/* The steps so far and in all, as users count them. */
static inline int aw_solver_step(const aw_solver *solver)
{
    return solver->step * solver->timeline.substeps;
}

static inline int aw_solver_steps(const aw_solver *solver)
{
    return solver->timeline.steps * solver->timeline.substeps;
}

static inline aw_stepper_report aw_solver_report(const aw_solver *solver)
{
    return solver->stepper->report(solver);
}

/* A gauge's part in a quantity of its station. */
aw_quantity_sum aw_gauge_sum(const aw_model *model, const aw_gauge *gauge, int quantity);

#endif
