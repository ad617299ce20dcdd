#include "methods/volume_mesh.h"

#include "case/surfaces.h"
#include "mesh/brick.h"
#include "plan/cost.h"
#include "plan/volume.h"

#include <limits.h>

static aw_status refuse_place(const aw_brick *brick, const char *key, const char *what,
                              const double at[3], const char *where, aw_error *error)
{
    double top = aw_brick_height(brick, at[0], at[1], aw_brick_extent(brick, 2).high);
    return AW_REFUSE_AT(
        brick->model, key, "%s at x = %g m, y = %g m, z = %g m is outside %s; move it%s", what,
        at[0], at[1], at[2], where,
        at[2] > top ? AW_KEY(" down to z = %.6g m or below", top) : ", or widen the domain");
}

/* Finds a point, and returns the material there; or -1. Where a method averages its cells,
 * it is the ground that has the materials, and not the grid. */
static int material_at(const aw_plan *plan, const double at[3], int material, aw_spot *spot)
{
    const aw_brick *brick = plan->mesh.brick;
    double inside[3];
    if (!plan->planner.discretization->fixed_rate)
        return aw_brick_locate(brick, at, material, spot) ? aw_brick_material(brick, spot->cell)
                                                          : -1;
    return material != AW_ANY_FLUID && aw_brick_locate(brick, at, -1, spot)
               ? aw_model_step_into(brick->model, at, material, inside)
               : -1;
}

static aw_status place_load(const aw_plan *plan, int index, aw_error *error)
{
    const aw_brick *brick = plan->mesh.brick;
    const aw_load *load = &brick->model->loads.items[index];
    const aw_phrase key = aw_phrase_of("loads.%d", index);
    bool fluid = aw_load_kind_of(load).in_fluid;
    double at[3];
    aw_spot spot;
    aw_load_place(load, at);
    if (material_at(plan, at, aw_load_host(load), &spot) < 0)
        return refuse_place(brick, key.text, AW_KEY("the %s", aw_load_names[load->type]), at,
                            load->material ? "its material"
                            : fluid        ? "the domain's fluids"
                                           : "the domain's solids",
                            error);
    for (int face = 0; face < 6; face++) {
        int axis = face / 2, end = face % 2;
        int rim = end ? brick->regular.high[axis] - 1 : brick->regular.low[axis];
        if (spot.cell[axis] == rim && (end ? 1 : -1) * spot.within[axis] > 1 - 1e-9)
            AW_TRY(aw_load_check_edge(brick->model, index, brick->kinds[axis][end], error));
    }
    return AW_OK;
}

static aw_status locate(const aw_plan *plan, int station, int *material, aw_error *error)
{
    const aw_brick *brick = plan->mesh.brick;
    const aw_station *own = &brick->model->stations.items[station];
    double at[3];
    aw_spot spot;
    aw_station_place(own, at);
    *material = material_at(plan, at, own->material, &spot);
    if (*material < 0)
        return refuse_place(brick, AW_KEY("receivers.%d", own->receiver),
                            AW_KEY("receiver '%s'", own->name), at,
                            own->material < 0 ? "the domain" : "its material", error);
    return AW_OK;
}

static aw_status mesh(aw_plan *plan, const aw_plan *like, const aw_planning_tools *tools,
                      aw_error *error)
{
    aw_model *model = plan->model;
    (void)tools;
    AW_NEW(&plan->pool, plan->mesh.brick, 1);
    AW_TRY(aw_plan_volume(&plan->planner, like ? &like->planner : NULL, plan->resources,
                          &plan->facts, error));
    AW_TRY(aw_brick_create(model->pool, model, plan->mesh.brick, error));
    AW_TRY(aw_surfaces_warn(model, error));
    for (int i = 0; i < model->loads.count; i++)
        AW_TRY(place_load(plan, i, error));
    return AW_OK;
}

static aw_status extrude(aw_plan *plan, aw_error *error)
{
    aw_brick *brick = plan->mesh.brick;
    AW_TRY(aw_brick_extrude(&plan->pool, brick, error));
    double cells = aw_box_cells(brick->all), regular = aw_box_cells(brick->regular);
    plan->mesh = (aw_mesh){.cell_count = (int)fmin(cells, INT_MAX),
                           .regular_count = (int)fmin(regular, INT_MAX),
                           .extent = {aw_brick_extent(brick, 0), aw_brick_extent(brick, 2)},
                           .brick = brick};
    plan->problem = (aw_problem_size){(int)fmax(plan->model->mesh.order, 1),
                                      cells,
                                      cells - regular,
                                      0,
                                      plan->facts.terms,
                                      plan->problem.steps};
    return aw_cost_check(&plan->planner, plan->problem, plan->resources, error);
}

aw_status aw_plan_in_volume(aw_plan *plan, const aw_plan *like, const aw_planning_tools *tools,
                            aw_error *error)
{
    static const aw_geometry volume = {mesh, locate, extrude};
    return aw_mesh_plan(plan, &volume, like, tools, error);
}
