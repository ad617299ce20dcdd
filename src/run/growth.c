#include "run/growth.h"
#include "solve/solver.h"

#include <string.h>

static const char *likely_cause(const aw_solver *solver)
{
    const aw_model *model = solver->model;
    const aw_mesh *mesh = solver->mesh;
    const aw_newmark *scheme = &solver->scheme;
    if (scheme->gamma < 0.5 || scheme->beta < scheme->gamma / 2)
        return "the time scheme is unstable at this step; shorten time.step, or use time.scheme: "
               "trapezoidal";
    for (int i = 0; i < model->warnings.count; i++)
        if (aw_warning_is(&model->warnings.items[i], "unstable"))
            return model->warnings.items[i].text;
    if (mesh->cell_count == mesh->regular_count ||
        (mesh->cells && !mesh->cells[mesh->cell_count - 1].layers))
        return "a material makes energy, or the numbers are too large; check the relaxation terms "
               "and the units";
    return "the PML is unstable for the waves that this ground guides; leave the pml keys out, or "
           "raise pml.shift, add pml.multiaxial, or move the PML out with domain.radius";
}

aw_status aw_growth_check(aw_growth *growth, const aw_recorder *recorder, aw_error *error)
{
    const aw_solver *solver = recorder->solver;
    if (isfinite(recorder->work) && solver->step % AW_STEPS_BETWEEN_LOOKS &&
        solver->step < solver->timeline.steps)
        return AW_OK;
    double parts[2];
    aw_solver_energy(solver, parts);
    aw_comm_sum(solver->comm, parts, 2);
    double energy = parts[0] + fabs(parts[1]); /* with relaxation, ½σ:ε has either sign */
    if (!isfinite(energy + recorder->work))
        return AW_FAIL("the run stopped at step %d of %d, as the solution is no longer finite. "
                       "Likely cause: %s",
                       aw_solver_step(solver), aw_solver_steps(solver), likely_cause(solver));
    /* In a load's first steps, only the trapezoidal scheme's energy matches its work. */
    if (energy > 2 * recorder->most_work + 1e-290 && solver->step >= AW_STEPS_BETWEEN_LOOKS)
        return AW_FAIL("the run stopped at step %d of %d, as the energy (%.3g J) has grown past "
                       "twice the loads' work (%.3g J). Likely cause: %s",
                       aw_solver_step(solver), aw_solver_steps(solver), energy, recorder->most_work,
                       likely_cause(solver));
    growth->peak = fmax(growth->peak, energy);
    growth->last = energy;
    if (energy < growth->trough ||
        fabs(recorder->work - growth->work_at_trough) >= 0.2 * growth->trough) {
        growth->trough = energy;
        growth->work_at_trough = recorder->work;
    }
    return AW_OK;
}

bool aw_growth_began(const aw_growth *growth, double tolerance)
{
    /* What is left of a passed wave comes and goes; the less there is, the more it may. */
    double left = growth->last / growth->peak;
    return left > pow(0.1 * tolerance, 2) && growth->last > (left > 0.01 ? 2 : 10) * growth->trough;
}
