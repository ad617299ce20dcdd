#include "methods/wavenumber/ground.h"

#include "mesh/locate.h"
#include "solve/loads.h"

static bool holds(aw_range span, double x)
{
    return (x >= span.low || (isfinite(span.low) && !aw_are_apart(x, span.low))) &&
           (x <= span.high || (isfinite(span.high) && !aw_are_apart(x, span.high)));
}

/* `wanted` is a material, -1 for any, or a kind as in aw_load_host(). */
static int zone_at(const aw_model *model, const aw_zone *zones, int count, double x, int wanted)
{
    for (int i = 0; i < count; i++)
        if (holds(zones[i].span, x) && aw_material_suits(model, zones[i].material, wanted))
            return i;
    return -1;
}

aw_status aw_ground_find_zones(aw_pool *pool, aw_ground *ground, const aw_zone *zones, int count,
                               bool radial, int **out, aw_error *error)
{
    const aw_model *model = ground->model;
    int loads = model->loads.count, *found = NULL;
    AW_NEW(pool, found, loads + model->stations.count + 1);
    AW_NEW(pool, ground->load_materials, loads + model->stations.count);
    ground->station_materials = ground->load_materials + loads;
    *out = found;
    for (int i = 0; i < loads; i++) {
        const aw_load *load = &model->loads.items[i];
        found[i] =
            zone_at(model, zones, count, radial ? load->centre : load->z, aw_load_host(load));
        if (found[i] < 0)
            return aw_load_refuse_place(model, i, error);
        ground->load_materials[i] = zones[found[i]].material;
    }
    for (int i = 0; i < model->stations.count; i++) {
        const aw_station *station = &model->stations.items[i];
        int zone =
            zone_at(model, zones, count, radial ? station->at.r : station->at.z, station->material);
        if (zone < 0)
            return aw_station_refuse_place(model, i, error);
        found[loads + i] = zone;
        ground->station_materials[i] = zones[zone].material;
    }
    found[loads + model->stations.count] = *found; /* a plate's own station */
    return AW_OK;
}

aw_status aw_ground_clearance(const aw_ground *ground, int station, double apart, double size,
                              aw_demands demands, double *out, aw_error *error)
{
    /* As shares of the size. A displacement is continuous at an edge, so there it only needs a
     * cut-off that grows with the accuracy. A stress jumps, and the closer the more work it takes.
     */
    static const double for_displacement = 20, most = 0.2, least = 1e-6;
    /* A moving load's work goes as the square of the cut-off. */
    static const double standing = 1e-4, moving = 0.02, scouting = 0.1, blur_of_moving = 5;
    aw_model *model = ground->model;
    bool moves = model->analysis == AW_MOVING;
    double closest = size * (model->scouts ? scouting
                             : moves       ? moving
                                           : standing),
           blur = for_displacement * exp(-demands.folds) * (moves ? blur_of_moving : 1);
    double smoothed = model->scouts ? closest : size * fmin(fmax(blur, least), most);
    bool sharp = aw_needs_gradient(ground->needs[station]) && apart > 1e-9 * size;
    *out = fmax(apart, sharp ? closest : smoothed);
    if (!sharp || apart >= closest || model->scouts)
        return AW_OK;
    return AW_WARN(model, "singular-receiver",
                   "receiver '%s' is within %.2g m of a load's edge, where the exact stress jumps, "
                   "so the tolerance does not hold for it; move it a little",
                   model->stations.items[station].name, apart);
}

double aw_ground_span(const aw_ground *ground)
{
    const aw_model *model = ground->model;
    double span = 0;
    for (int i = 0; i < model->views.count; i++)
        for (int k = i % model->axes; k < model->loads.count; k += model->axes) {
            const aw_load *load = &model->loads.items[k];
            aw_point at = model->views.items[i].at;
            span = fmax(span, fabs(at.r) + fabs(aw_load_span(load).high) + fabs(at.z - load->z));
        }
    return span > 0 ? span : 1;
}

void aw_ground_factors(const aw_ground *ground, double complex s, aw_factors *out)
{
    for (int m = 0; m < ground->model->materials.count; m++)
        if (!ground->model->materials.items[m].unused)
            out[m] = aw_material_factors(&ground->model->materials.items[m], s);
}

aw_status aw_ground_last_pole(const aw_ground *ground, aw_demands demands, double *out,
                              aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_factors *factors = NULL;
    char *work = NULL;
    AW_NEW(&scratch, factors, ground->model->materials.count);
    AW_NEW(&scratch, work, ground->work_bytes);
    aw_ground_factors(ground, I * demands.omega, factors);
    for (int m = 0; m < ground->model->materials.count; m++)
        factors[m] = (aw_factors){cabs(factors[m].p), cabs(factors[m].shear)};
    ground->kind->tune(ground, I * demands.omega, factors, work);
    *out = ground->kind->last_pole(ground, demands, work);
    return AW_OK;
}

double aw_ground_search(double from, double to,
                        unsigned (*has_slower)(const aw_panel *panel, const void *context),
                        const void *context)
{
    double found = from, k = from;
    while (k < to) {
        aw_panel panel;
        for (int i = 0; i < AW_PANEL; i++)
            panel.k[i] = k *= AW_POLE_STEP;
        unsigned slower = has_slower(&panel, context);
        for (int i = 0; i < AW_PANEL; i++)
            found = slower >> i & 1 ? panel.k[i] : found;
    }
    return found;
}
