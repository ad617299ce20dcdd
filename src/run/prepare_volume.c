#include "run/prepare_volume.h"

#include "case/surfaces.h"
#include "mesh/locate.h"
#include "plan/pml.h"
#include "plan/volume.h"
#include "solve/differences/differences.h"
#include "solve/loads.h"

static aw_status refuse_place(const aw_brick *brick, const char *key, const char *what,
                              const double at[3], const char *where, aw_error *error)
{
    double top = aw_brick_height(brick, at[0], at[1], aw_brick_extent(brick, 2).high);
    return AW_REFUSE_AT(
        brick->model, key, "%s at x = %g m, y = %g m, z = %g m is outside %s; move it%s", what,
        at[0], at[1], at[2], where,
        at[2] > top ? AW_KEY(" down to z = %.6g m or below", top) : ", or widen the domain");
}

/* Finds a point, and returns the material there; or -1. Finite differences average their cells, so
 * for them it is the ground that has the materials, and not the grid. */
static int locate(const aw_brick *brick, const double at[3], int material, aw_spot *spot)
{
    double inside[3];
    if (brick->model->method != AW_FINITE_DIFFERENCE)
        return aw_brick_locate(brick, at, material, spot) ? aw_brick_material(brick, spot->cell)
                                                          : -1;
    return material != AW_ANY_FLUID && aw_brick_locate(brick, at, -1, spot)
               ? aw_model_step_into(brick->model, at, material, inside)
               : -1;
}

static aw_status place_load(const aw_brick *brick, int index, aw_error *error)
{
    const aw_load *load = &brick->model->loads.items[index];
    const aw_phrase key = aw_phrase_of("loads.%d", index);
    bool fluid = aw_load_kind_of(load).in_fluid;
    double at[3];
    aw_spot spot;
    aw_load_place(load, at);
    if (locate(brick, at, aw_load_host(load), &spot) < 0)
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

aw_status aw_prepare_station(const aw_brick *brick, int station, int *material, aw_error *error)
{
    const aw_station *own = &brick->model->stations.items[station];
    double at[3];
    aw_spot spot;
    aw_station_place(own, at);
    *material = locate(brick, at, own->material, &spot);
    if (*material < 0)
        return refuse_place(brick, AW_KEY("receivers.%d", own->receiver),
                            AW_KEY("receiver '%s'", own->name), at,
                            own->material < 0 ? "the domain" : "its material", error);
    return AW_OK;
}

aw_status aw_prepare_brick(aw_planner *planner, const aw_planner *like, aw_resources resources,
                           aw_survey *survey, aw_brick *out, aw_error *error)
{
    aw_model *model = planner->model;
    AW_TRY(aw_plan_volume(planner, like, resources, survey, error));
    AW_TRY(aw_brick_create(model->pool, model, out, error));
    AW_TRY(aw_surfaces_warn(model, error));
    for (int i = 0; i < model->loads.count; i++)
        AW_TRY(place_load(out, i, error));
    AW_TRY(aw_plan_pml(planner, survey, error));
    if (model->method == AW_FINITE_DIFFERENCE) { /* its size says it all */
        model->mesh.plan[0] = model->mesh.plan[1] = model->mesh.lines[1] = (aw_numbers){0};
        AW_TRY(aw_differences_warn(model, error));
    }
    return aw_brick_extrude(model->pool, out, error);
}
