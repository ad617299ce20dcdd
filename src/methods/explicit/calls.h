/* What the steppers on a leapfrog share. Each one's own data start with that. */
#ifndef AW_METHODS_EXPLICIT_CALLS_H
#define AW_METHODS_EXPLICIT_CALLS_H

#include "methods/explicit/saving.h"
#include "solve/stepper.h"

static inline aw_status aw_call_advance(aw_solver *solver, aw_error *error)
{
    (void)error;
    aw_leapfrog_advance(solver->own, (solver->step - 1) * solver->timeline.substeps,
                        solver->timeline.substeps);
    return AW_OK;
}

static inline void aw_call_energy(const aw_solver *solver, double out[2])
{
    aw_leapfrog_energy(solver->own, out);
}

static inline aw_port aw_call_port(const aw_solver *solver, int load)
{
    return (aw_port){.travel = load ? 0 : ((const aw_leapfrog *)solver->own)->work};
}

static inline aw_status aw_call_archive(aw_solver *solver, aw_archive *archive, aw_error *error)
{
    return aw_leapfrog_archive(solver->own, archive, error);
}

#define AW_LEAPFROG_CALLS                                                       \
    .advance = aw_call_advance, .energy = aw_call_energy, .port = aw_call_port, \
    .archive = aw_call_archive

#endif
