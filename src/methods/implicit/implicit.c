/* Mixed elements whose stresses are condensed out, on one matrix that MUMPS factorises. */
#include "methods/implicit/condensed.h"
#include "methods/plane_mesh.h"
#include "plan/cost.h"
#include "plan/pml.h"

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

static const aw_discretization condensed = {
    .name = "implicit", .number = 1, .setback = 2, .cost = cost, .design_pml = aw_pml_design};

const aw_method aw_implicit_method = {.name = "implicit",
                                      .is_asked_for = is_asked_for,
                                      .admit = admit,
                                      .plan = aw_plan_on_plane,
                                      .cost = aw_mesh_plan_cost,
                                      .describe = aw_mesh_plan_describe,
                                      .discretization = &condensed,
                                      .stepper = &aw_condensed_stepper};
