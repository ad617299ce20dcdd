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

static inline aw_stepper_report aw_solver_report(const aw_solver *solver)
{
    return solver->stepper->report(solver);
}

#endif
