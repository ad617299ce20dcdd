#include "run/prepare_volume.h"

#include "mesh/locate.h"
#include "plan/pml.h"
#include "plan/volume.h"

static aw_status refuse_place(const aw_brick *brick, const char *key, const char *what,
                              const double at[3], const char *where, aw_error *error)
{
    double top = aw_brick_height(brick, at[0], at[1], aw_brick_extent(brick, 2).high);
    return AW_REFUSE_AT(
        brick->model, key, "%s at x = %g m, y = %g m, z = %g m is outside %s; move it%s", what,
        at[0], at[1], at[2], where,
        at[2] > top ? AW_KEY(" down to z = %.6g m or below", top) : ", or widen the domain");
}

aw_status aw_prepare_station(const aw_brick *brick, int station, int *material, aw_error *error)
{
    const aw_station *own = &brick->model->stations.items[station];
    double at[3];
    aw_spot spot;
    aw_station_place(own, at);
    if (!aw_brick_locate(brick, at, own->material, &spot))
        return refuse_place(brick, AW_KEY("receivers.%d", own->receiver),
                            AW_KEY("receiver '%s'", own->name), at,
                            own->material < 0 ? "the domain" : "its material", error);
    *material = aw_brick_material(brick, spot.cell);
    return AW_OK;
}

aw_status aw_prepare_brick(aw_planner *planner, const aw_planner *like, aw_resources resources,
                           aw_survey *survey, aw_brick *out, aw_error *error)
{
    aw_model *model = planner->model;
    AW_TRY(aw_plan_volume(planner, like, resources, survey, error));
    AW_TRY(aw_brick_create(model->pool, model, out, error));
    for (int i = 0; i < model->loads.count; i++) {
        bool fluid = aw_load_kind_of(&model->loads.items[i]).in_fluid;
        double at[3];
        aw_spot spot;
        aw_load_place(&model->loads.items[i], at);
        if (!aw_brick_locate(out, at, fluid ? AW_ANY_FLUID : AW_ANY_SOLID, &spot))
            return refuse_place(out, AW_KEY("loads.%d", i),
                                AW_KEY("the %s", aw_load_names[model->loads.items[i].type]), at,
                                fluid ? "the domain's fluids" : "the domain's solids", error);
    }
    AW_TRY(aw_plan_pml(planner, survey, error));
    if (model->method == AW_FINITE_DIFFERENCE) /* its size says it all */
        model->mesh.plan[0] = model->mesh.plan[1] = model->mesh.lines[1] = (aw_numbers){0};
    return aw_brick_extrude(model->pool, out, error);
}
