/* Zhuang's staggered second-order differences, on cubes of one size. */
#include "methods/differences/stencil.h"
#include "methods/differences/stepper.h"
#include "methods/volume_mesh.h"
#include "plan/accuracy.h"
#include "plan/cost.h"
#include "plan/pml.h"
#include "plan/volume.h"
#include "text/numbers.h"

#define REFUSE(...) AW_REFUSE_AT(model, __VA_ARGS__)

static bool is_asked_for(const aw_model *model)
{
    return aw_method_is_named(model, "finite-difference");
}

static aw_status admit(aw_model *model, aw_error *error)
{
    static const char *const keys[] = {"mesh.order", "mesh.x", "mesh.y", "mesh.z"};
    static const char remedy[] = "or use method: explicit";
    if (!aw_is_3d(model))
        return REFUSE("method", "method: finite-difference needs geometry: 3d; set that, %s",
                      remedy);
    for (int k = 0; k < AW_COUNT(keys); k++)
        if (aw_case_gives(model, keys[k]))
            return REFUSE(keys[k],
                          "%s means nothing with method: finite-difference, whose grid is "
                          "mesh.size; remove it, %s",
                          keys[k], remedy);
    if (model->domain.top != AW_ABSORBING || model->domain.bottom != AW_ABSORBING ||
        model->domain.side != AW_ABSORBING)
        return REFUSE("domain",
                      "method: finite-difference has only absorbing edges; set domain.top, bottom "
                      "and side so, %s",
                      remedy);
    for (int m = 0; m < model->materials.count; m++) {
        const aw_material *own = &model->materials.items[m];
        if (!own->unused && (own->medium.fluid || own->medium.general || aw_given(own->c11)))
            return REFUSE(AW_KEY("materials.%s", own->name),
                          "method: finite-difference has only isotropic solids, and '%s' is none; "
                          "remove it, %s",
                          own->name, remedy);
    }
    for (int i = 0; i < model->domain.layers.count; i++)
        if (model->domain.layers.items[i].top)
            return REFUSE(AW_KEY("domain.layers.%d.surface", i),
                          "method: finite-difference has no surface; remove it, %s", remedy);
    for (int edge = -1; edge < AW_EDGES; edge++)
        if (aw_model_pml(model, edge)->multiaxial > 0)
            return REFUSE("pml",
                          "method: finite-difference has no multiaxial damping; remove it, %s",
                          remedy);
    return aw_method_admit_leapfrog(model, "geometry: 3d", error);
}

/* The phase error of a second-order difference is (kh)²/24 a radian, along an axis. */
static double difference_spacing(const aw_planner *p)
{
    static const double cells_to_receiver = 12; /* the fewest, for the source's near field */
    static const double level_ratio = 1.45;     /* of the spacing, which about doubles the error */
    const aw_spectrum *s = &p->spectrum;
    double sum = 0, speed = fmin(p->slowest[0], p->slowest[1]);
    for (int b = 0; b < AW_BINS && s->omega[b] <= p->band; b++)
        sum += s->response[b] * pow(pow(s->omega[b] / speed, 2) *
                                        (2 + fmin(s->omega[b] * p->travel, 4 * p->quality)) / 24,
                                    2);
    double size = fmin(sqrt(1.4 * p->tolerance / aw_oblique_part(p->model, 4) / sqrt(sum)),
                       p->nearest > 0 ? p->nearest / cells_to_receiver : INFINITY);
    return size * fmin(p->fineness.scale[0], p->fineness.scale[1]) *
           pow(level_ratio, -p->fineness.level[AW_CAUSE_MESH]);
}

/* Cubes of one size, from the domain's low corner to its high one or just beyond. */
static aw_status lay_cubes(const aw_volume *l, aw_error *error)
{
    aw_planner *p = l->planner;
    aw_model *model = p->model;
    if (p->fineness.replaced[AW_CAUSE_MESH])
        model->mesh.size /= 1.5;
    double size = model->mesh.size = aw_or(model->mesh.size, aw_rounded(difference_spacing(p), 3)),
           counts[3];
    for (int axis = 0; axis < 3; axis++)
        counts[axis] = ceil((l->extent[axis].high - l->extent[axis].low) / size - 1e-6);
    AW_TRY(aw_cost_check(p, aw_volume_problem(l, 1, counts, 10), l->resources, error));
    for (int axis = 0; axis < 3; axis++) {
        *aw_volume_lines(model, axis) = (aw_numbers){0};
        for (int i = 0; i <= counts[axis]; i++)
            AW_APPEND(model->pool, *aw_volume_lines(model, axis), l->extent[axis].low + i * size);
    }
    return AW_OK;
}

/* Zhuang's layer, in whole cells. */
static aw_status design_pml(aw_planner *p, const aw_edge_needs *needs, aw_pml_profile *profile,
                            aw_error *error)
{
    static const double cells_a_fold = 1.2; /* for each e-fold of the reflection */
    double size = p->model->mesh.size, goal = fmin(aw_plan_goal(p, AW_CAUSE_EDGE, 0.01), 0.01);
    bool finer = p->fineness.replaced[AW_CAUSE_MESH]; /* than the grid that the case gives */
    if (!p->open.follows && !finer && profile->elements > 0 &&
        fabs(profile->thickness / (profile->elements * size) - 1) > 1e-6)
        return AW_REFUSE_AT(p->model, "pml",
                            "with method: finite-difference the PML's thickness is its "
                            "elements times mesh.size; remove one");
    if (profile->elements <= 0 || (finer && aw_given(profile->thickness)))
        profile->elements =
            (int)fmin(ceil(aw_or(profile->thickness / size, -cells_a_fold * log(goal)) - 1e-6),
                      AW_MOST_PML_ELEMENTS);
    profile->thickness = profile->elements * size;
    aw_pml_profile_fill(profile, &(aw_pml_profile){.reflection = aw_rounded_up(goal),
                                                   .degree = 3,
                                                   .speed = aw_rounded_up(needs->exposure.fast),
                                                   .scale = 1,
                                                   .scale_degree = 3,
                                                   .shift = aw_rounded_up(p->centre / 2),
                                                   .shift_degree = 1});
    return AW_OK;
}

static aw_cost cost(const aw_model *model, aw_problem_size problem)
{
    (void)model;
    double layered = problem.pml_cells / problem.cells,
           shown = fmin(problem.cells - problem.pml_cells, AW_MOST_SHOWN);
    return (aw_cost){
        .unknowns = 3 * problem.cells,
        .memory = AW_IDLE_BYTES + problem.cells * (90 + 24 * problem.terms + 70 * layered),
        .seconds = 1e-9 * problem.cells * problem.steps * (24 + 8 * problem.terms + 16 * layered),
        .frame = 30 * shown,
        .snapshot = 110 * shown};
}

static aw_status find_limit(const aw_model *model, const aw_mesh *mesh, const aw_comm *comm,
                            double *limit, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_brick brick = *mesh->brick;
    aw_averages averages;
    brick.model = model;
    AW_TRY(aw_comm_agree(comm, aw_averages_create(&scratch, &brick, &averages, error), error));
    *limit = aw_averages_stable_step(&averages);
    return AW_OK;
}

static aw_status warn_of_strain(aw_model *model, const aw_ground *ground, const char *what,
                                const double at[3], int material, aw_error *error)
{
    const char *doubt = aw_stencil_doubt(ground, at, material);
    if (!doubt)
        return AW_OK;
    return AW_WARN(model, "thin-body",
                   "%s is in %s. Finite differences cannot give the strain there, and the measured "
                   "error may not show that; use method: explicit, or a smaller mesh.size",
                   what, doubt);
}

static aw_status warn_of_thin_bodies(aw_model *model, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_ground ground;
    double at[3];
    AW_TRY(aw_ground_create(&scratch, model, &ground, error));
    for (int i = 0; i < model->loads.count; i++) {
        const aw_load *load = &model->loads.items[i];
        aw_load_place(load, at);
        if (aw_load_kind_of(load).on_gradient)
            AW_TRY(warn_of_strain(model, &ground, AW_KEY("loads.%d", i), at, load->side, error));
    }
    if (!aw_model_records_gradients(model))
        return AW_OK;
    for (int i = 0; i < model->stations.count; i++) {
        const aw_station *s = &model->stations.items[i];
        aw_station_place(s, at);
        AW_TRY(warn_of_strain(model, &ground, AW_KEY("receiver '%s'", s->name), at, s->material,
                              error));
    }
    return AW_OK;
}

static aw_status plan_grid(aw_plan *plan, const aw_plan *like, const aw_planning_tools *tools,
                           aw_error *error)
{
    aw_model *model = plan->model;
    AW_TRY(aw_plan_in_volume(plan, like, tools, error));
    for (int axis = 0; axis < 3; axis++) /* mesh.size says it all */
        *aw_volume_lines(model, axis) = (aw_numbers){0};
    return aw_comm_agree(tools->comm, warn_of_thin_bodies(model, error), error);
}

static const aw_discretization cubes = {.name = "finite-difference",
                                        .number = 3,
                                        .leapfrog = true,
                                        .fixed_rate = 2,
                                        .setback = 6,
                                        .without_limit = "enlarge mesh.size",
                                        .cost = cost,
                                        .lay_grid = lay_cubes,
                                        .design_pml = design_pml};

const aw_method aw_differences_method = {.name = "finite-difference",
                                         .is_asked_for = is_asked_for,
                                         .admit = admit,
                                         .plan = plan_grid,
                                         .cost = aw_mesh_plan_cost,
                                         .describe = aw_mesh_plan_describe,
                                         .discretization = &cubes,
                                         .stepper = &aw_difference_stepper,
                                         .find_limit = find_limit};
