/* Steps a planned model through time. It knows nothing of files. */
#ifndef AW_SOLVE_SOLVER_H
#define AW_SOLVE_SOLVER_H

#include "solve/stepper.h"

/* Leaves the solver at rest at step 0. All calls but the last are collective. */
aw_status aw_solver_create(aw_pool *pool, const aw_model *model, const aw_mesh *mesh,
                           const aw_comm *comm, aw_stepper_cache *cache, aw_solver **out,
                           aw_error *error);
aw_status aw_solver_advance(aw_solver *solver, aw_error *error);
aw_status aw_solver_archive(aw_solver *solver, aw_archive *archive, aw_error *error);

/* Collective. The longest stable step of an explicit model, whose time.step is a guess at it. */
aw_status aw_solver_limit(const aw_model *model, const aw_mesh *mesh, const aw_comm *comm,
                          double *limit, aw_error *error);

/* The state, which is up to date in the probe's cell; or everywhere, if that is NULL. */
const aw_state *aw_solver_state(const aw_solver *solver, const aw_probe *probe);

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

#endif
