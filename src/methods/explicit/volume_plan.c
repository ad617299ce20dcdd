#include "methods/explicit/volume_plan.h"

#include "base/limits.h"
#include "case/quantity.h"
#include "plan/accuracy.h"
#include "plan/cost.h"

/* A surface's steepest slope, and the length over which it bends by its own relief. */
static void measure_surface(const aw_elevations *top, double *slope, double *length)
{
    int columns = top->lines[0].count, count = columns * top->lines[1].count;
    for (int k = 0; k < 2 * count; k++) {
        int axis = k % 2, at = k / 2, i = axis ? at / columns : at % columns,
            step = axis ? columns : 1;
        const double *x = top->lines[axis].items + i, *z = top->heights + at;
        if (!i || i + 1 == top->lines[axis].count)
            continue;
        double before = (z[0] - z[-step]) / (x[0] - x[-1]),
               after = (z[step] - z[0]) / (x[1] - x[0]);
        *slope = fmax(*slope, fmax(fabs(before), fabs(after)));
        if (after != before)
            *length = fmin(*length, sqrt((top->range.high - top->range.low) * (x[1] - x[-1]) / 2 /
                                         fabs(after - before)));
    }
}

static double relief_of(const aw_layer *layer)
{
    return layer->top ? (layer->top->range.high - layer->top->range.low) / 2 : 0;
}

static aw_status demand_ground(const aw_volume *volume, int axis, int order, aw_sizing *sizing,
                               aw_error *error)
{
    const aw_planner *p = volume->planner;
    const aw_model *model = p->model;
    const aw_range all = {-INFINITY, INFINITY};
    double crossing = aw_mesh_crossing(p, order), slope = 0, length = INFINITY;
    for (int i = 0; i < model->domain.layers.count; i++)
        if (model->domain.layers.items[i].top)
            measure_surface(model->domain.layers.items[i].top, &slope, &length);
    for (int i = 0; i < model->domain.layers.count; i++) {
        const aw_layer *layer = &model->domain.layers.items[i];
        bool last = i + 1 == model->domain.layers.count;
        aw_range z = {last ? volume->extent[2].low : layer[1].level,
                      i || layer->top ? layer->level : volume->extent[2].high};
        double swell = axis < 2 ? hypot(1, 0.7 * slope)
                                : 1 + (relief_of(layer) + (last ? 0 : relief_of(layer + 1))) /
                                          (z.high - z.low);
        if (z.high > volume->extent[2].low && z.low < volume->extent[2].high)
            AW_APPEND(
                volume->pool, sizing->demands,
                (aw_demand){
                    axis < 2 ? all : z,
                    crossing * aw_mesh_ground_speed(p, layer->index, axis == 2, order) / swell, 3});
    }
    if (isfinite(length) && axis < 2)
        AW_APPEND(volume->pool, sizing->demands,
                  (aw_demand){all, 0.35 * order * length * p->fineness.scale[0]});
    for (int i = 0; i < model->domain.regions.count; i++) {
        const aw_region *region = &model->domain.regions.items[i];
        aw_range span =
            aw_given(aw_region_span(region, axis).low) ? aw_region_span(region, axis) : all;
        AW_APPEND(volume->pool, sizing->demands,
                  (aw_demand){span,
                              crossing * aw_mesh_ground_speed(p, region->index, axis == 2, order),
                              1});
    }
    return AW_OK;
}

/* The elements around a source are wrong, so a receiver must lie a few away. */
static aw_status demand_loads(const aw_volume *volume, int axis, aw_sizing *sizing, aw_error *error)
{
    const aw_planner *p = volume->planner;
    const aw_model *model = p->model;
    for (int i = 0; i < model->loads.count; i++) {
        const aw_load *load = &model->loads.items[i];
        double nearest = INFINITY, x = axis == 2 ? load->z : aw_or(axis ? load->y : load->x, 0);
        for (int v = i % model->axes; v < model->views.count; v += model->axes)
            if (!aw_view_singularity(model, &model->views.items[v], AW_UZ))
                nearest = fmin(nearest, hypot(model->views.items[v].at.r,
                                              model->views.items[v].at.z - load->z));
        double size = 0.3 * nearest * pow(p->fineness.near[axis == 2], 0.25) *
                      pow(0.9, p->fineness.level[AW_CAUSE_MESH]);
        if (isfinite(size))
            AW_APPEND(volume->pool, sizing->demands,
                      (aw_demand){{x - 2 * size, x + 2 * size}, size, 0.7});
    }
    return AW_OK;
}

static aw_status size_axis(const aw_volume *volume, int axis, int order, aw_sizing *out,
                           aw_error *error)
{
    aw_model *model = volume->planner->model;
    *out = (aw_sizing){.marks = volume->marks[axis],
                       .slack = aw_given(model->mesh.size) ? 1e-6 : 0.03};
    AW_APPEND(volume->pool, out->demands,
              (aw_demand){{-INFINITY, INFINITY}, aw_or(model->mesh.size, 1e30)});
    if (aw_given(model->mesh.size) || aw_volume_lines(model, axis)->count)
        return AW_OK;
    AW_TRY(demand_ground(volume, axis, order, out, error));
    return demand_loads(volume, axis, out, error);
}

static aw_status size_problem(const aw_volume *volume, int order, aw_sizing sizing[3],
                              aw_problem_size *out, aw_error *error)
{
    double counts[3];
    for (int axis = 0; axis < 3; axis++) {
        AW_TRY(size_axis(volume, axis, order, &sizing[axis], error));
        counts[axis] = aw_sizing_count(&sizing[axis]);
    }
    *out = aw_volume_problem(volume, order, counts, 1 + 6.0 / order);
    return AW_OK;
}

aw_status aw_hexahedra_lay_grid(const aw_volume *volume, aw_error *error)
{
    aw_planner *p = volume->planner;
    aw_fineness *fineness = &p->fineness;
    aw_sizing sizing[3];
    aw_problem_size problem;
    if (!fineness->order && !(p->open.lines && p->open.order))
        fineness->order = p->model->mesh.order > 0 ? p->model->mesh.order : AW_LEAST_ORDER;
    int first = (int)fmax(fineness->least_order, AW_LEAST_ORDER), best = first;
    double least = INFINITY;
    for (int order = first;
         !fineness->order && order <= AW_MAX_ORDER - fmax(fineness->level[AW_CAUSE_MESH], 1);
         order++) {
        AW_TRY(size_problem(volume, order, sizing, &problem, error));
        double seconds = aw_cost_of(p, problem, false).seconds;
        best = seconds < least ? order : best;
        least = fmin(least, seconds);
    }
    fineness->order = fineness->order ? fineness->order : best;
    AW_TRY(size_problem(volume, fineness->order, sizing, &problem, error));
    AW_TRY(aw_cost_check(p, problem, volume->resources, error));
    aw_plan_set_order(p);
    for (int axis = 0; axis < 3; axis++) {
        aw_numbers whole, *lines = aw_volume_lines(p->model, axis);
        AW_TRY(aw_sizing_lines(volume->pool, &sizing[axis], &whole, error));
        *lines = (aw_numbers){0};
        for (int k = 0; k <= (whole.count - 1) * p->cuts; k++) {
            const double *at = whole.items + k / p->cuts;
            AW_APPEND(p->model->pool, *lines,
                      k % p->cuts ? at[0] + (at[1] - at[0]) * (k % p->cuts) / p->cuts : at[0]);
        }
    }
    return AW_OK;
}

/* In 3D the layer is most of the work, so it starts thin, and the measured error thickens it. Its
 * unknown is the displacement times the stretch, which the elements follow badly if that is strong
 * or has a scale. Smaller elements would shorten the step. */
static aw_pml_profile thin_layer(const aw_planner *p, const aw_edge_needs *needs,
                                 const aw_pml_profile *given)
{
    double goal = fmin(aw_plan_goal(p, AW_CAUSE_EDGE, 0.1), 0.03), size = 0.9 * needs->size;
    double more =
        fmax(p->fineness.level[AW_CAUSE_EDGE] + ceil(log10(0.1 / p->tolerance) - 1e-9), 0);
    double slant = hypot(1, needs->exposure.along / needs->exposure.gap);
    int elements =
        given->elements > 0
            ? given->elements
            : (int)fmin(ceil(aw_or(given->thickness / size, 2 + needs->walled + more)), 1000);
    return aw_pml_complete(
        p, needs, given,
        (aw_pml_profile){.elements = elements,
                         .thickness = elements * size,
                         .reflection = fmax(pow(goal, slant), pow(0.01, fmin(elements, 8))),
                         .degree = 2,
                         .scale = 1});
}

aw_status aw_hexahedra_design_pml(aw_planner *p, const aw_edge_needs *needs,
                                  aw_pml_profile *profile, aw_error *error)
{
    /* A solve is too expensive to spend on a layer that is sure to grow, as it is above this ratio.
     */
    static const double surely_unstable = 0.1;
    /* A thick layer would be too expensive on elements for the slowest waves, which die in its
     * first few. So it has this many nodes to the longest wave. */
    static const double nodes_a_wavelength = 22;
    (void)error;
    aw_pml_choose_multiaxial(p, needs, true, needs->multiaxial > surely_unstable, profile);
    double size =
        2 * M_PI * needs->exposure.fast / p->centre * p->fineness.order / nodes_a_wavelength;
    *profile = profile->multiaxial > 0
                   ? aw_pml_multiaxial(
                         p, needs, profile,
                         (aw_pml_profile){.thickness = size, .reflection = 0.003, .degree = 2.5})
                   : thin_layer(p, needs, profile);
    return AW_OK;
}
