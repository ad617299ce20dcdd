/* Mixed elements whose stresses are condensed out, on one matrix that MUMPS factorises. */
#include "methods/implicit/condensed.h"
#include "methods/plane_mesh.h"
#include "plan/cost.h"
#include "plan/pml.h"
#include "solve/steady.h"

#include <string.h>

static bool is_asked_for(const aw_model *model)
{
    return aw_method_is_named(model, "implicit");
}

static aw_status admit(aw_model *model, aw_error *error)
{
    (void)model, (void)error; /* it takes every case on an r-z mesh */
    return AW_OK;
}

static aw_cost cost(const aw_model *model, aw_problem_size problem)
{
    double components = aw_cost_components(model), triangles = model->pml.form == AW_NEARLY ? 2 : 1;
    return aw_cost_of_factoring(
        model, problem,
        (aw_factoring){components, triangles * 8 * pow(components * problem.order, 2), triangles});
}

static aw_status find_stiffness(const aw_plan *plan, int motion, double *out, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_steady *system = NULL;
    double complex stiffness = 0;
    AW_TRY(
        aw_steady_create(&scratch, plan->model, &plan->mesh, plan->places, motion, &system, error));
    AW_TRY(aw_steady_solve(system, 0, &stiffness, error));
    *out = creal(stiffness);
    return AW_OK;
}

static aw_status measure_plate(const aw_plan *plan, const aw_solver *solver, double *out,
                               aw_error *error)
{
    const double *forces = aw_condensed_drop(solver);
    aw_status status = AW_OK;
    if (!forces) {
        memset(out, 0, sizeof *out * 2 * AW_STIFFNESSES);
        for (int m = solver->comm->rank; m < AW_STIFFNESSES && status == AW_OK;
             m += solver->comm->size)
            status = find_stiffness(plan, AW_VERTICAL_STIFFNESS + m, out + 2 * m, error);
        aw_comm_sum(solver->comm, out, 2 * AW_STIFFNESSES);
        return aw_comm_agree(solver->comm, status, error);
    }
    for (int row = 0; row < aw_model_rows(plan->model); row++) {
        double steps = aw_model_row(plan->model, row) / plan->model->time.step;
        int before = (int)fmin(steps, solver->timeline.steps - 1);
        out[row] = forces[before] + (steps - before) * (forces[before + 1] - forces[before]);
    }
    return AW_OK;
}

static const aw_discretization condensed = {
    .name = "implicit", .number = 1, .setback = 2, .cost = cost, .design_pml = aw_pml_design};

const aw_method aw_implicit_method = {.name = "implicit",
                                      .is_asked_for = is_asked_for,
                                      .admit = admit,
                                      .plan = aw_plan_on_plane,
                                      .cost = aw_mesh_plan_cost,
                                      .describe = aw_mesh_plan_describe,
                                      .discretization = &condensed,
                                      .stepper = &aw_condensed_stepper,
                                      .measure_plate = measure_plate};
