/* The element sizes that waves and singular points demand of a layered domain. */
#include "plan/accuracy.h"
#include "plan/domain.h"

static double nearest_receiver(const aw_model *model, aw_point point)
{
    double nearest = INFINITY;
    for (int i = 0; i < model->stations.count; i++) {
        aw_point at = model->stations.items[i].at;
        nearest = fmin(nearest, hypot(fabs(at.r) - fabs(point.r), at.z - point.z));
    }
    return nearest;
}

/* The relative error that the load's near field may have. Beside a load on soft ground over stiff,
 * the motion is far smaller than under it, yet it shares the same error. */
static double near_goal(const aw_planner *p)
{
    const aw_model *model = p->model;
    double softest = INFINITY, contrast = model->domain.bottom == AW_FIXED ? 0.1 : 1;
    for (int i = 0; i < model->domain.layers.count; i++) {
        int m = model->domain.layers.items[i].index;
        double stiffness = model->materials.items[m].density * pow(p->waves[m].slowest[1], 2);
        softest = fmin(softest, stiffness);
        contrast = fmin(contrast, softest / stiffness);
    }
    return AW_NEAR_SHARE * model->tolerance * fmax(pow(contrast, 0.8), 1e-3);
}

/* Around a singular point each element may be σ times the last. Polynomials converge on it as
 * ρ^-N, with ρ = (√σ + 1)/(√σ - 1). The result is ln σ, the growth of the size with distance. */
static double growth_rate(const aw_planner *p, int order)
{
    double rho = pow(1 / near_goal(p), 1.0 / (order + !p->gradients));
    return fmin(fmax(2 * log((rho + 1) / (rho - 1)), 0.1), log(5));
}

/* At the rim the displacement goes as x ln x. An element of size h there is out by about
 * h/(a N²) itself, and by the square of that elsewhere. */
static double rim_size(const aw_planner *p, const aw_load *disk, int order)
{
    const aw_model *model = p->model;
    double goal = sqrt(AW_NEAR_SHARE * model->tolerance * near_goal(p)), squared = order * order;
    double scale = fmin(disk->radius, model->domain.layers.count > 1
                                          ? 3 * model->domain.layers.items[0].thickness
                                          : INFINITY);
    double nearest = nearest_receiver(model, (aw_point){disk->radius, disk->z});
    double beside = fmax(nearest * (p->gradients ? 0.3 : 0.7),
                         2 * scale * goal * squared / (p->gradients ? 10 : 1));
    return fmin(scale * fmin(sqrt(goal) * squared * (p->gradients ? 0.3 : 0.6), 1), beside);
}

double aw_domain_rim_size(const aw_planner *planner, int order)
{
    double size = INFINITY;
    for (int i = 0; i < planner->model->loads.count; i++) {
        const aw_load *load = &planner->model->loads.items[i];
        if (load->type == AW_DISK &&
            nearest_receiver(planner->model, (aw_point){load->radius, load->z}) < 3 * load->radius)
            size = fmin(size, rim_size(planner, load, order));
    }
    return size;
}

typedef struct {
    aw_pool *pool;
    const aw_planner *planner;
    int order;
    double crossing, growth;
    aw_sizing *sizing;
} demander;

/* Asks that the first element from x be `size`. */
static aw_status grade(const demander *d, int axis, double x, double size, aw_error *error)
{
    if (aw_given(x) && isfinite(size))
        AW_APPEND(d->pool, d->sizing[axis].demands,
                  (aw_demand){{x, x}, size * d->growth / expm1(d->growth), d->growth});
    return AW_OK;
}

/* Beyond a slow material its waves die away in the faster one, so the size relaxes gradually. */
static aw_status resolve(const demander *d, int material, aw_range r, aw_range z, aw_error *error)
{
    for (int axis = 0; axis < 2; axis++)
        AW_APPEND(d->pool, d->sizing[axis].demands,
                  (aw_demand){axis ? z : r,
                              d->crossing * aw_mesh_speed(d->planner, material, axis, d->order),
                              d->growth});
    return AW_OK;
}

static aw_status demand_ground(const demander *d, aw_error *error)
{
    const aw_model *model = d->planner->model;
    const aw_range all = {-INFINITY, INFINITY};
    double level = 0;
    for (int i = 0; i < model->domain.layers.count; i++) {
        const aw_layer *layer = &model->domain.layers.items[i];
        AW_TRY(resolve(d, layer->index, all, (aw_range){level - layer->thickness, level}, error));
        level -= layer->thickness;
    }
    if (model->domain.bottom == AW_FIXED) /* slow motion dies away over the depth to the rock */
        AW_APPEND(d->pool, d->sizing[0].demands, (aw_demand){all, -0.3 * d->order * level, 0});
    for (int i = 0; i < model->domain.regions.count; i++) {
        const aw_region *region = &model->domain.regions.items[i];
        bool tall = !aw_given(region->z.low);
        AW_TRY(resolve(d, region->index, region->r, tall ? all : region->z, error));
        /* A wall's own field fades over its radius. Corners are singular, also where a wall
         * crosses a layer's boundary. */
        double width = region->r.high - fmax(region->r.low, aw_or(model->domain.left, 0));
        double corner = fmin(tall ? region->r.high : fmin(width, region->z.high - region->z.low),
                             model->domain.radius) *
                        fmin(sqrt(model->tolerance) * d->order * (tall ? 2 : 0.4), 1);
        const double walls[] = {region->r.low, region->r.high},
                     ends[] = {region->z.low, region->z.high};
        for (int k = 0; k < 2; k++) {
            if (walls[k] != 0 || aw_given(model->domain.left))
                AW_TRY(grade(d, 0, walls[k], fabs(corner), error));
            AW_TRY(grade(d, 1, ends[k], fabs(corner), error));
        }
        level = 0;
        for (int k = 0; k + 1 < model->domain.layers.count; k++) {
            level -= model->domain.layers.items[k].thickness;
            if (!(level < region->z.low || level > region->z.high))
                AW_TRY(grade(d, 1, level, fabs(corner), error));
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
            least = distance > 1e-6 * p->model->domain.radius ? fmin(least, distance) : least;
        }
    return least;
}

static aw_status demand_loads(const demander *d, aw_error *error)
{
    const aw_planner *p = d->planner;
    const aw_model *model = p->model;
    for (int i = 0; i < model->loads.count; i++) {
        const aw_load *load = &model->loads.items[i];
        aw_point at = {aw_or(load->radius, load->r), load->z};
        double size = INFINITY;
        if (load->type == AW_DISK) {
            size = rim_size(p, load, d->order);
            AW_TRY(grade(d, 0, -at.r, size, error));
        } else {
            /* The element that holds a point source is wrong, and so are its neighbours. An
             * explosion acts on the gradient, which converges more slowly. */
            double share = fmin(expm1(d->growth), 1) * (load->type == AW_EXPLOSION ? 0.15 : 0.3);
            for (int m = 0; m < model->materials.count; m++)
                size = fmin(size, 2 * share * d->crossing * aw_mesh_speed(p, m, 0, d->order));
            size = fmax(fmin(size, fmin(share * nearest_receiver(model, at), clearance(p, at))),
                        size / 300);
        }
        AW_TRY(grade(d, 0, at.r, size, error));
        AW_TRY(grade(d, 1, at.z, size, error));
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
    for (int i = 0; i < model->stations.count && aw_is_axisymmetric(model); i++)
        if (model->stations.items[i].at.r < 0.3 * size)
            return grade(d, 0, 0, 0.6 * size, error);
    return AW_OK;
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
        const demander d = {pool,
                            planner,
                            order,
                            aw_mesh_crossing(planner, order, AW_MESH_SHARE * model->tolerance),
                            growth_rate(planner, order),
                            out};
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
