/* Spectral elements with a diagonal mass, stepped by leapfrog: on an r-z mesh, and on hexahedra. */
#include "methods/explicit/plane_stepper.h"
#include "methods/explicit/volume_plan.h"
#include "methods/explicit/volume_stepper.h"
#include "methods/plane_mesh.h"
#include "methods/volume_mesh.h"
#include "plan/cost.h"

/* What double precision costs beside single, in time and in memory. */
static double precision_cost(const aw_model *model)
{
    return model->chosen.single ? 1 : 2.2;
}

static bool asks_for_plane(const aw_model *model)
{
    return aw_method_is_named(model, "explicit") || model->pml.form == AW_SPLIT;
}

static aw_status admit_plane(aw_model *model, aw_error *error)
{
    if (aw_method_is_named(model, "implicit"))
        return AW_REFUSE_AT(
            model, "pml.form",
            "pml.form: split is explicit; remove method: implicit, or use form: stretched");
    const char *asking =
        aw_method_is_named(model, "explicit") ? "method: explicit" : "pml.form: split";
    aw_method_name(model, "explicit");
    return aw_method_admit_leapfrog(model, asking, error);
}

/* A pack's spare lanes cost as much as the others. */
static aw_cost plane_cost(const aw_model *model, aw_problem_size problem)
{
    double components = aw_cost_components(model), points = pow(problem.order + 1, 2);
    double values = components * points * (problem.cells + 25.0 * model->modes.count),
           wide = precision_cost(model);
    double filtered = 6 * components * points * problem.pml_cells,
           remembered = 2 * problem.terms * values;
    aw_cost cost = {.unknowns = components * pow(problem.order, 2) * problem.cells};
    cost.memory = AW_IDLE_BYTES + (75 + 22 * wide) * cost.unknowns +
                  4 * wide * (filtered + remembered) + 1500 * problem.cells;
    double step =
        wide * (values * (1.2 + 1.9 / problem.order) + 0.28 * filtered + 0.2 * remembered);
    cost.seconds = 1e-9 * (250 * values + (problem.steps + 50) * (step + 3000));
    aw_cost_add_frames(model, problem, &cost);
    return cost;
}

static const aw_discretization quadrilaterals = {
    .name = "explicit",
    .number = 2,
    .leapfrog = true,
    .setback = 2,
    .without_limit = "use method: implicit",
    .axis_objection =
        "method: explicit needs every element that meets the axis to lie along it, and "
        "this mesh has some that meet it in a corner; mesh it with quadrilaterals there, or use "
        "method: implicit",
    .cost = plane_cost,
    .design_pml = aw_pml_design};

const aw_method aw_explicit_method = {.name = "explicit",
                                      .is_asked_for = asks_for_plane,
                                      .admit = admit_plane,
                                      .plan = aw_plan_on_plane,
                                      .cost = aw_mesh_plan_cost,
                                      .describe = aw_mesh_plan_describe,
                                      .discretization = &quadrilaterals,
                                      .stepper = &aw_explicit_stepper,
                                      .find_limit = aw_plane_find_limit};

static aw_status admit_volume(aw_model *model, aw_error *error)
{
    if (aw_method_is_named(model, "implicit"))
        return AW_REFUSE_AT(
            model, "method",
            "geometry: 3d has no method: implicit; use explicit or finite-difference");
    aw_method_name(model, "explicit");
    return aw_method_admit_leapfrog(model, "geometry: 3d", error);
}

/* A snapshot is of the regular domain. */
static aw_cost volume_cost(const aw_model *model, aw_problem_size problem)
{
    double wide = precision_cost(model), layered = problem.pml_cells / problem.cells;
    double unknowns = 3 * pow(problem.order, 3) * problem.cells,
           shown = unknowns / 3 * (1 - layered),
           values = 3 * pow(problem.order + 1, 3) * problem.cells;
    bool multiaxial =
        false; /* which filters along all three axes, with coefficients at every point */
    for (int edge = 0; edge < AW_EDGES; edge++)
        multiaxial = multiaxial || model->pml.edge[edge].multiaxial > 0;
    layered *= multiaxial ? 2.5 : 1;
    return (aw_cost){
        .unknowns = unknowns,
        .memory = AW_IDLE_BYTES + (35 + 17 * wide) * unknowns +
                  values * (12 + wide * (4 + 12 * layered + 10 * problem.terms)),
        .seconds = 1e-9 * values *
                   (200 + (problem.steps + 45) * wide * (5.5 + 4 * layered + 2 * problem.terms)),
        .frame = 30 * shown,
        .snapshot = 110 * shown};
}

static const aw_discretization hexahedra = {.name = "explicit",
                                            .number = 2,
                                            .leapfrog = true,
                                            .setback = 1,
                                            .without_limit = "enlarge the smallest elements",
                                            .cost = volume_cost,
                                            .lay_grid = aw_hexahedra_lay_grid,
                                            .design_pml = aw_hexahedra_design_pml};

const aw_method aw_hexahedra_method = {.name = "explicit",
                                       .is_asked_for = aw_is_3d,
                                       .admit = admit_volume,
                                       .plan = aw_plan_in_volume,
                                       .cost = aw_mesh_plan_cost,
                                       .describe = aw_mesh_plan_describe,
                                       .discretization = &hexahedra,
                                       .stepper = &aw_volume_stepper,
                                       .find_limit = aw_volume_find_limit};
