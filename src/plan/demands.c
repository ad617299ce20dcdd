#include "plan/demands.h"

#include "case/quantity.h"
#include "plan/accuracy.h"
#include "plan/domain.h"

#include <float.h>

/* A receiver whose exact answer is infinite asks for nothing. */
static double nearest_receiver(const aw_model *model, aw_point point)
{
    double nearest = INFINITY;
    for (int i = 0; i < model->views.count; i++) {
        aw_point at = model->views.items[i].at;
        if (!aw_view_singularity(model, &model->views.items[i], AW_UZ))
            nearest = fmin(nearest, hypot(fabs(at.r) - fabs(point.r), at.z - point.z));
    }
    return nearest;
}

/* The relative error that the load's near field may have. Beside a load on soft ground over stiff,
 * the motion is far smaller than under it, yet it shares the same error. */
static double near_goal(const aw_planner *p, int axis)
{
    const aw_model *model = p->model;
    double softest = INFINITY,
           contrast = aw_model_edge_kind(model, AW_BOTTOM) == AW_FIXED ? 0.1 : 1;
    for (int i = 0; i < model->domain.layers.count; i++) {
        int m = model->domain.layers.items[i].index;
        double stiffness =
            model->materials.items[m].medium.density * pow(p->waves[m].slowest[1], 2);
        softest = fmin(softest, stiffness);
        contrast = fmin(contrast, softest / stiffness);
    }
    return p->shares.near * p->tolerance * p->fineness.near[axis] * fmax(pow(contrast, 0.8), 1e-3);
}

/* Around a singular point each element may be σ times the last. Polynomials converge on it as
 * ρ^-N, with ρ = (√σ + 1)/(√σ - 1). The result is ln σ, the growth of the size with distance. */
static double growth_rate(const aw_planner *p, int axis, int order)
{
    double rho = pow(1 / fmin(near_goal(p, axis), 0.5), 1.0 / (order + !p->gradients));
    return fmin(fmax(2 * log((rho + 1) / (rho - 1)), 0.1), log(5));
}

/* At the rim the displacement goes as x ln x. An element of size h there is out by about
 * h/(a N²) itself, and by the square of that elsewhere. */
static double rim_size(const aw_planner *p, const aw_load *disk, int axis, int order)
{
    const aw_model *model = p->model;
    double goal = sqrt(p->shares.near * p->tolerance * p->fineness.near[axis] * near_goal(p, axis)),
           squared = order * order;
    double scale = fmin(disk->radius, model->domain.layers.count > 1
                                          ? 3 * model->domain.layers.items[0].thickness
                                          : INFINITY);
    double nearest = nearest_receiver(model, (aw_point){aw_load_span(disk).high, disk->z});
    double beside = fmax(nearest * (p->gradients ? 0.3 : 0.7),
                         2 * scale * goal * squared / (p->gradients ? 10 : 1));
    /* Beside a rigid plate it goes as √x, and the error is h/(a N²) everywhere. */
    if (disk->type == AW_PLATE)
        beside = fmin(beside, 0.2 * scale * p->shares.near * p->tolerance * p->fineness.near[axis] *
                                  squared);
    return fmin(scale * fmin(sqrt(goal) * squared * (p->gradients ? 0.3 : 0.6), 1), beside);
}

typedef struct {
    aw_pool *pool;
    const aw_planner *planner;
    int order;
    double crossing, growth[2];
    aw_range loaded[2];
    aw_sizing *sizing;
} demander;

/* Each level has lines of its own. */
static double at_level(const demander *d, double size)
{
    return size * pow(0.75, d->planner->fineness.level[AW_CAUSE_MESH]);
}

/* Asks that the first element from x be `size`. */
static aw_status grade(const demander *d, int axis, double x, double size, aw_error *error)
{
    double growth = d->growth[axis];
    if (aw_given(x) && isfinite(size))
        AW_APPEND(d->pool, d->sizing[axis].demands,
                  (aw_demand){{x, x}, at_level(d, size) * growth / expm1(growth), growth});
    return AW_OK;
}

/* Whether the ground stays the same along an axis, so that a wave keeps its length along it. */
static bool is_uniform(const aw_model *model, int axis)
{
    bool uniform = axis ? model->domain.layers.count == 1 : !model->domain.regions.count;
    for (int i = 0; i < model->domain.regions.count; i++)
        uniform = uniform && !aw_given(model->domain.regions.items[i].z.low);
    return uniform;
}

/* Asks for elements that resolve waves of `speed` within the span, as far as such waves get. */
static aw_status resolve_along(const demander *d, int axis, aw_range span, double speed,
                               aw_error *error)
{
    const aw_planner *p = d->planner;
    double duration = p->model->time.duration, horizon = p->fastest * duration;
    double crossing = d->crossing;
    aw_range from = d->loaded[axis];
    /* Beyond a slow material its waves die away in the faster one, so the size relaxes gradually.
     */
    aw_demand demand = {{fmax(span.low, from.low - horizon), fmin(span.high, from.high + horizon)},
                        crossing * speed,
                        d->growth[axis]};
    if (is_uniform(p->model, axis) && aw_is_timed(p->model)) {
        /* Only faster waves get further, and they are longer. Energy may outrun a crest, though. */
        double time = 1.5 * duration / p->fineness.scale[axis], reach = fmin(speed * time, horizon);
        demand = (aw_demand){{from.low - reach, from.high + reach},
                             demand.size,
                             fmin(crossing / time, demand.growth),
                             fmax(horizon - reach, DBL_MIN)};
    }
    demand.fades = true;
    if (demand.span.low <= demand.span.high)
        AW_APPEND(d->pool, d->sizing[axis].demands, demand);
    return AW_OK;
}

static aw_status resolve(const demander *d, int material, aw_range r, aw_range z, aw_error *error)
{
    const aw_planner *p = d->planner;
    if (aw_is_static(p->model) || z.low >= p->marks[1].items[p->marks[1].count - 1] ||
        z.high <= p->marks[1].items[0])
        return AW_OK;
    for (int axis = 0; axis < 2; axis++)
        AW_TRY(resolve_along(d, axis, axis ? z : r,
                             aw_mesh_ground_speed(p, material, axis, d->order), error));
    return AW_OK;
}

static aw_status demand_ground(const demander *d, aw_error *error)
{
    const aw_model *model = d->planner->model;
    const aw_range all = {-INFINITY, INFINITY};
    double level = 0;
    for (int i = 0; i < model->domain.layers.count; i++) {
        const aw_layer *layer = &model->domain.layers.items[i];
        aw_range z = {aw_or(level - layer->thickness, -INFINITY), i ? level : INFINITY};
        AW_TRY(resolve(d, layer->index, all, z, error));
        level = z.low;
    }
    /* Over a fixed bottom, slow motion fades within this depth. */
    if (aw_model_edge_kind(model, AW_BOTTOM) == AW_FIXED && aw_is_static(model))
        AW_APPEND(d->pool, d->sizing[0].demands,
                  (aw_demand){
                      {8 * level, -8 * level}, at_level(d, -0.3 * d->order * level), d->growth[0]});
    else if (aw_model_edge_kind(model, AW_BOTTOM) == AW_FIXED)
        AW_TRY(resolve_along(d, 0, all, -0.3 * d->order * level / d->crossing, error));
    for (int i = 0; i < model->domain.regions.count; i++) {
        const aw_region *region = &model->domain.regions.items[i];
        bool tall = !aw_given(region->z.low);
        aw_range z = {region->z.low, region->z.high < 0 ? region->z.high : INFINITY};
        AW_TRY(resolve(d, region->index, region->r, tall ? all : z, error));
        /* A wall's own field fades over its radius. Corners are singular, also where a wall
         * crosses a layer's boundary. */
        double width = region->r.high - fmax(region->r.low, aw_or(model->domain.left, 0));
        double corner[2];
        for (int axis = 0; axis < 2; axis++)
            corner[axis] =
                fabs(fmin(tall ? region->r.high : fmin(width, region->z.high - region->z.low),
                          model->domain.radius)) *
                fmin(sqrt(d->planner->tolerance * d->planner->fineness.near[axis]) * d->order *
                         (tall ? 2 : 0.4),
                     1);
        const double walls[] = {region->r.low, region->r.high},
                     ends[] = {region->z.low, region->z.high};
        for (int k = 0; k < 2; k++) {
            if (walls[k] != 0 || aw_given(model->domain.left))
                AW_TRY(grade(d, 0, walls[k], corner[0], error));
            AW_TRY(grade(d, 1, ends[k], corner[1], error));
        }
        level = 0;
        for (int k = 0; k + 1 < model->domain.layers.count; k++) {
            level -= model->domain.layers.items[k].thickness;
            if (!(level < region->z.low || level > region->z.high))
                AW_TRY(grade(d, 1, level, corner[1], error));
        }
    }
    return AW_OK;
}

/* The distance from a point to the nearest mark that it is not on. */
static double clearance(const aw_planner *p, aw_point point)
{
    double least = INFINITY;
    for (int axis = 0; axis < 2; axis++)
        for (int i = 0; i < p->marks[axis].count; i++) {
            double distance = fabs(p->marks[axis].items[i] - (axis ? point.z : point.r));
            least = aw_are_apart(p->marks[axis].items[i], axis ? point.z : point.r)
                        ? fmin(least, distance)
                        : least;
        }
    return least;
}

/* The element that holds a point source is wrong, and so are its neighbours. An explosion acts on
 * the gradient, which converges more slowly. */
static double point_size(const demander *d, const aw_load *load, int axis)
{
    const aw_planner *p = d->planner;
    aw_point at = {load->centre, load->z};
    double share =
               fmin(expm1(d->growth[axis]), 1) * (aw_load_kind_of(load).on_gradient ? 0.22 : 0.3),
           size = INFINITY;
    for (int m = 0; m < p->model->materials.count; m++)
        if (!p->model->materials.items[m].unused)
            size = fmin(size, 2 * share * d->crossing * aw_mesh_speed(p, m, axis, d->order));
    size = aw_is_static(p->model) ? share * p->model->domain.radius : size;
    return fmax(fmin(size, fmin(share * nearest_receiver(p->model, at), clearance(p, at))),
                size / 300);
}

static aw_status demand_loads(const demander *d, aw_error *error)
{
    const aw_model *model = d->planner->model;
    for (int i = 0; i < model->loads.count; i++) {
        const aw_load *load = &model->loads.items[i];
        if (load->repeats)
            continue;
        if (aw_load_is_disk(load))
            for (int axis = 0; axis < 2; axis++) {
                double size = rim_size(d->planner, load, axis, d->order);
                aw_range rims = aw_domain_rims(load);
                AW_TRY(grade(d, axis, axis ? load->z : rims.high, size, error));
                if (!axis)
                    AW_TRY(grade(d, axis, rims.low, size, error));
            }
        /* A point source's patch needs equal, square elements. Long, narrow ones near it would
         * carry its error far along themselves. */
        if (!aw_load_is_disk(load))
            for (int axis = 0; axis < 2; axis++) {
                double size = at_level(d, fmin(point_size(d, load, 0), point_size(d, load, 1))),
                       x = axis ? load->z : load->centre;
                AW_APPEND(d->pool, d->sizing[axis].demands,
                          (aw_demand){{x - 1.5 * size, x + 1.5 * size},
                                      size,
                                      fmin(d->growth[axis], log(3))});
            }
    }
    return AW_OK;
}

/* The weight r gives the axis little say in the weak form, so it needs smaller elements. */
static aw_status demand_axis(const demander *d, aw_error *error)
{
    const aw_model *model = d->planner->model;
    double size = INFINITY;
    for (int i = 0; i < d->sizing[0].demands.count; i++)
        if (d->sizing[0].demands.items[i].span.low <= 0)
            size = fmin(size, d->sizing[0].demands.items[i].size);
    if (aw_is_axisymmetric(model) && !aw_is_static(model))
        for (int i = 0; i < model->views.count; i++)
            if (model->views.items[i].at.r < 0.3 * size)
                return grade(d, 0, 0, 0.6 * size, error);
    return AW_OK;
}

/* In lossy ground the short waves die on their way from the loads. Along an axis on which all the
 * receivers are beside the loads, they must come back as well. */
static void let_fade(const demander *d, int axis)
{
    const aw_planner *p = d->planner;
    const aw_numbers *marks = &p->marks[axis];
    aw_range from = d->loaded[axis];
    double ways = 2;
    for (int i = 0; i < p->model->views.count; i++) {
        aw_point at = p->model->views.items[i].at;
        double x = axis ? at.z : at.r;
        ways = x < from.low || x > from.high ? 1 : ways;
    }
    aw_range fresh = {from.low - p->nearest / ways, from.high + p->nearest / ways};
    double furthest =
        fmax(fresh.low - marks->items[0], marks->items[marks->count - 1] - fresh.high);
    d->sizing[axis].fresh = fresh;
    if (p->fading > 0 && furthest > 0)
        d->sizing[axis].fading =
            fmax(aw_mesh_faded_crossing(p, d->order, ways * furthest) / d->crossing - 1, 0) /
            furthest;
}

aw_status aw_domain_sizing(aw_pool *pool, const aw_planner *planner, int order, aw_sizing out[2],
                           aw_error *error)
{
    const aw_model *model = planner->model;
    const aw_range all = {-INFINITY, INFINITY};
    bool exact = aw_given(model->mesh.size) || model->mesh.refine.count;
    for (int axis = 0; axis < 2; axis++)
        out[axis] = (aw_sizing){.marks = planner->marks[axis], .slack = exact ? 1e-6 : 0.03};
    if (!aw_given(model->mesh.size)) {
        demander d = {.pool = pool,
                      .planner = planner,
                      .order = order,
                      .crossing = aw_mesh_crossing(planner, order),
                      .growth = {growth_rate(planner, 0, order), growth_rate(planner, 1, order)},
                      .sizing = out};
        aw_domain_loaded(model, d.loaded);
        out[0].open[1] = model->domain.side == AW_ABSORBING;
        out[1].open[0] = aw_model_edge_kind(model, AW_BOTTOM) == AW_ABSORBING;
        out[1].open[1] = aw_model_edge_kind(model, AW_TOP) == AW_ABSORBING;
        for (int axis = 0; axis < 2; axis++)
            let_fade(&d, axis);
        AW_TRY(demand_ground(&d, error));
        AW_TRY(demand_axis(&d, error));
        AW_TRY(demand_loads(&d, error));
    }
    for (int axis = 0; axis < 2; axis++) {
        if (model->mesh.lines[axis].count) /* given lines are divided only where the case asks */
            out[axis] = (aw_sizing){.marks = model->mesh.lines[axis],
                                    .slack = planner->frozen ? INFINITY : 0.05};
        AW_APPEND(pool, out[axis].demands, (aw_demand){all, aw_or(model->mesh.size, 1e30), 0});
        for (int i = 0; i < model->mesh.refine.count; i++) {
            const aw_refinement *zone = &model->mesh.refine.items[i];
            aw_range span = axis ? zone->z : zone->r, other = axis ? zone->r : zone->z;
            /* A band across the whole domain refines along its one direction. */
            if (aw_given(span.low) || !aw_given(other.low))
                AW_APPEND(pool, out[axis].demands,
                          (aw_demand){aw_given(span.low) ? span : all, zone->size, 0.5});
        }
    }
    return AW_OK;
}
