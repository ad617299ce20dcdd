#include "methods/wavenumber/rings.h"

#include "methods/wavenumber/kernels/table.h"
#include "methods/wavenumber/ring_integrals.h"
#include "solve/loads.h"

static aw_status locate(aw_pool *pool, aw_ground *ground, aw_error *error)
{
    const aw_model *model = ground->model;
    aw_rings *rings = NULL;
    AW_NEW(pool, rings, 1);
    ground->own = rings;
    AW_TRY(aw_zones_of_rings(pool, model, aw_or(model->loads.items->z, 0), &rings->zones,
                             &rings->zone_count, error));
    for (int i = 0; i < model->loads.count * rings->zone_count; i++) {
        const aw_load *load = &model->loads.items[i / rings->zone_count];
        const aw_zone *zone = &rings->zones[i % rings->zone_count];
        const aw_range span = aw_load_span(load);
        if (aw_load_is_disk(load) && model->materials.items[zone->material].medium.fluid &&
            fmin(span.high, zone->span.high) - fmax(span.low, zone->span.low) > 1e-6 * load->radius)
            return AW_REFUSE_AT(model, AW_KEY("loads.%d", i / rings->zone_count),
                                "a part of this disk lies in a fluid, which cannot carry it; move "
                                "it, or use another type of load");
    }
    return aw_ground_find_zones(pool, ground, rings->zones, rings->zone_count, true, &rings->found,
                                error);
}

typedef struct {
    const aw_ground *ground;
    aw_demands demands;
    double guided;            /* the wavenumber of the slowest wave along the rings */
    const double *clearances; /* the least of each load */
} mesher;

/* An element spans at most so many radians of a wave, or e-folds of a field that decays. */
static const double most_radians = 9;

static double body_wavenumber(const mesher *m, int material)
{
    static const double margin = 1.2; /* for the waves of the walls */
    const aw_material *own = &m->ground->model->materials.items[material];
    return margin * m->demands.omega /
           aw_speeds_of(&own->medium, aw_material_factors(own, I * m->demands.omega)).slow;
}

/* The size of an element that starts at r. They grow away from the axis, the walls and the loads,
 * and shrink towards those. */
static double size_at(const mesher *m, const aw_zone *zone, double r)
{
    static const double growth = 1.5, approach = 0.6, near_load = 0.9;
    const aw_model *model = m->ground->model;
    double size =
        fmin(most_radians / body_wavenumber(m, zone->material), r > 0 ? growth * r : INFINITY);
    double wall = most_radians / m->guided;
    size = fmin(size, wall + fmin(zone->span.low > 0 ? growth * (r - zone->span.low) : INFINITY,
                                  approach * (zone->span.high - r)));
    for (int i = 0; i < 2 * model->loads.count; i++) {
        const aw_range span = aw_load_span(&model->loads.items[i / 2]);
        double edge = fabs(i % 2 ? span.high : span.low);
        size = fmin(size, fmax(near_load * m->clearances[i / 2],
                               r < edge ? approach * (edge - r) : growth * (r - edge)));
    }
    return size;
}

/* Each order gains at least the factor by which a level of refinement raises the accuracy. */
static int order_of(const mesher *m, aw_radial_element e, int azimuthal)
{
    static const double per_fold = 0.57, per_radian = 0.45, offset = -1.7;
    double width = e.span.high - e.span.low;
    double radians =
        fmax(width * body_wavenumber(m, e.material),
             fmin(fmax(0.5 * width * m->guided, azimuthal * width / e.span.high), most_radians));
    return (int)fmin(fmax(ceil(per_fold * m->demands.folds + per_radian * radians + offset), 2),
                     AW_MOST_RADIAL_ORDER);
}

static aw_status lay_elements(aw_pool *pool, const mesher *m, double end, aw_rings *rings,
                              aw_error *error)
{
    enum { MOST_ELEMENTS = 5000 };
    const aw_model *model = m->ground->model;
    int azimuthal = 0;
    for (int k = 0; k < model->modes.count; k++)
        azimuthal =
            model->modes.items[k].order > azimuthal ? model->modes.items[k].order : azimuthal;
    rings->elements.count = 0;
    for (const aw_zone *zone = rings->zones; zone < rings->zones + rings->zone_count; zone++) {
        double r = zone->span.low, outer = fmin(zone->span.high, end);
        while (r < outer && aw_are_apart(r, outer)) {
            double size = size_at(m, zone, r), left = outer - r;
            if (azimuthal > most_radians) /* such an order changes as r to its power */
                size = fmin(size, fmax(r, 0.3 * outer) * most_radians / azimuthal);
            aw_radial_element e = {{r, left <= size ? outer : r + fmin(size, left / 2)},
                                   zone->material};
            e.order = order_of(m, e, azimuthal);
            AW_APPEND(pool, rings->elements, e);
            if (rings->elements.count > MOST_ELEMENTS)
                return AW_REFUSE_AT(model, "method",
                                    "the rings are over %d elements wide at this band; check the "
                                    "units of the signal, or use method: elements",
                                    MOST_ELEMENTS);
            r = e.span.high;
        }
    }
    /* The ground beyond needs a node of its own kind. */
    const aw_zone *outside = &rings->zones[rings->zone_count - 1];
    if (rings->elements.items[rings->elements.count - 1].material != outside->material)
        AW_APPEND(pool, rings->elements, (aw_radial_element){{end, end}, outside->material});
    return AW_OK;
}

static size_t whole_vectors(size_t bytes)
{
    return (bytes / AW_WIDEST_BYTES + 1) * AW_WIDEST_BYTES;
}

static aw_status make_systems(aw_pool *pool, aw_ground *ground, const mesher *m, double end,
                              aw_error *error)
{
    const aw_model *model = ground->model;
    aw_rings *rings = ground->own;
    AW_TRY(lay_elements(pool, m, end, rings, error));
    rings->systems.count = model->modes.count;
    rings->tuned_bytes = whole_vectors(sizeof(aw_tuned_rings));
    AW_NEW(pool, rings->systems.items, model->modes.count);
    ground->parts = 0;
    for (int k = 0; k < model->modes.count; k++) {
        aw_radial_system *system = &rings->systems.items[k];
        system->kinematics = aw_kinematics_of(model, true, &model->modes.items[k]);
        AW_TRY(aw_radial_assemble(pool, model, rings, system, error));
        system->tuned = rings->tuned_bytes;
        rings->tuned_bytes +=
            whole_vectors(aw_radial_entries(system) * sizeof(double complex[AW_POWERS]));
        rings->most_entries = (int)fmax(rings->most_entries, aw_radial_entries(system));
        rings->most_unknowns = (int)fmax(rings->most_unknowns, system->unknowns);
        ground->parts += system->unknowns;
    }
    ground->work_bytes =
        rings->tuned_bytes + sizeof(aw_panel_values) * (rings->most_entries + rings->most_unknowns);
    return AW_OK;
}

typedef struct {
    const aw_ground *ground;
    void *work;
} search;

static unsigned has_slower(const aw_panel *panel, const void *context)
{
    const search *s = context;
    return s->ground->kernels->rings_have_slower(s->ground->own, panel, s->work);
}

static double slowest_body_wave(const aw_ground *ground, double omega)
{
    const aw_rings *rings = ground->own;
    double most = 0;
    for (int i = 0; i < rings->zone_count; i++) {
        const aw_material *m = &ground->model->materials.items[rings->zones[i].material];
        most = fmax(most, omega / aw_speeds_of(&m->medium, aw_material_factors(m, I * omega)).slow);
    }
    return most;
}

static double last_pole(const aw_ground *ground, aw_demands demands, void *work)
{
    double body = slowest_body_wave(ground, demands.omega);
    return AW_POLE_STEP *
           aw_ground_search(body, AW_SLOWEST_GUIDED * body, has_slower, &(search){ground, work});
}

/* The elements end beyond every wall, load and station. A static field has no stiffness to end on,
 * so they go on to where it has faded at every wavenumber that counts. */
static double outer_radius(aw_ground *ground, aw_demands demands, const double *clearances)
{
    const aw_model *model = ground->model;
    aw_rings *rings = ground->own;
    double end = rings->zones[rings->zone_count - 1].span.low, stiffest = 0;
    for (int i = 0; i < model->loads.count; i++) {
        double edge = aw_load_span(&model->loads.items[i]).high;
        if (rings->found[i] == rings->zone_count - 1 || edge > end)
            end =
                fmax(end, edge + fmin(clearances[i], 1 / slowest_body_wave(ground, demands.omega)));
    }
    for (int i = 0; i < model->stations.count; i++)
        if (rings->found[model->loads.count + i] == rings->zone_count - 1)
            end = fmax(end, 1.05 * model->stations.items[i].at.r);
    rings->held = aw_is_static(model);
    for (int i = 0; i < rings->zone_count; i++)
        stiffest = fmax(stiffest, model->materials.items[rings->zones[i].material].medium.c33);
    double outside =
        model->materials.items[rings->zones[rings->zone_count - 1].material].medium.c44;
    ground->static_length =
        rings->held
            ? fmax(aw_ground_span(ground), end * sqrt(stiffest / outside)) * exp(demands.folds)
            : 0;
    return rings->held ? ground->static_length : end;
}

static aw_status build(aw_pool *pool, aw_ground *ground, aw_demands demands, aw_error *error)
{
    static const double unresolved = 1.5; /* times the wavenumber that the walls were meshed for */
    double *clearances = NULL, *least = NULL;
    AW_TRY(aw_ring_clearances(pool, ground, demands, &clearances, &least, error));
    mesher m = {ground, demands, slowest_body_wave(ground, demands.omega), least};
    double end = outer_radius(ground, demands, least), guided = 0;
    AW_TRY(make_systems(pool, ground, &m, end, error));
    if (demands.omega > 0)
        AW_TRY(aw_ground_last_pole(ground, demands, &guided, error));
    if (guided > unresolved * m.guided) {
        m.guided = guided;
        AW_TRY(make_systems(pool, ground, &m, end, error));
    }
    return aw_ring_integrals(pool, ground, clearances, error);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): every ring always counts */
static double extent_of(const aw_ground *ground, aw_demands demands, double k, int *extent)
{
    static const double product_seconds = 6e-10, outside_seconds = 5e-7;
    const aw_rings *rings = ground->own;
    double seconds = 0;
    (void)demands, (void)k, (void)extent;
    for (int i = 0; i < rings->systems.count; i++) {
        const aw_radial_system *system = &rings->systems.items[i];
        double entries = aw_radial_entries(system), width = entries / system->unknowns;
        seconds += outside_seconds +
                   product_seconds * entries * (0.7 * width + 4 + 2 * system->loads.count);
    }
    return seconds;
}

static void evaluate(const aw_ground *ground, const aw_panel *panel, const int *extent, void *work,
                     aw_panel_values *out, int stride)
{
    (void)extent;
    ground->kernels->rings(ground->own, panel, work, out, stride);
}

const aw_ground_kind aw_ringed_ground = {.name = "radial unknowns",
                                         .turned = true,
                                         .locate = locate,
                                         .build = build,
                                         .last_pole = last_pole,
                                         .extent = extent_of,
                                         .tune = aw_rings_tune,
                                         .evaluate = evaluate};
