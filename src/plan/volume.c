#include "plan/volume.h"

#include "base/limits.h"
#include "case/quantity.h"
#include "physics/medium.h"
#include "plan/accuracy.h"
#include "plan/method.h"
#include "plan/volume_extent.h"
#include "text/numbers.h"

typedef struct {
    aw_pool *pool;
    aw_planner *planner;
    aw_range extent[3];
    aw_numbers marks[3];
} layout;

static aw_numbers *lines_of(aw_model *model, int axis)
{
    return axis < 2 ? &model->mesh.plan[axis] : &model->mesh.lines[1];
}

static aw_status find_marks(layout *l, int axis, aw_error *error)
{
    const aw_model *model = l->planner->model;
    const aw_numbers *given = lines_of(l->planner->model, axis);
    for (int i = 0; i < model->domain.layers.count && axis == 2; i++)
        AW_APPEND(l->pool, l->marks[axis], model->domain.layers.items[i].level);
    for (int k = 0; k < 2 * model->domain.regions.count; k++) {
        aw_range span = aw_region_span(&model->domain.regions.items[k / 2], axis);
        if (aw_given(span.low))
            AW_APPEND(l->pool, l->marks[axis], k % 2 ? span.high : span.low);
    }
    for (int i = 0; i < given->count; i++)
        AW_APPEND(l->pool, l->marks[axis], given->items[i]);
    return aw_marks_settle(l->pool, &l->marks[axis], l->extent[axis], error);
}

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

static aw_status demand_ground(const layout *l, int axis, int order, aw_sizing *sizing,
                               aw_error *error)
{
    const aw_planner *p = l->planner;
    const aw_model *model = p->model;
    const aw_range all = {-INFINITY, INFINITY};
    double crossing = aw_mesh_crossing(p, order), slope = 0, length = INFINITY;
    for (int i = 0; i < model->domain.layers.count; i++)
        if (model->domain.layers.items[i].top)
            measure_surface(model->domain.layers.items[i].top, &slope, &length);
    for (int i = 0; i < model->domain.layers.count; i++) {
        const aw_layer *layer = &model->domain.layers.items[i];
        bool last = i + 1 == model->domain.layers.count;
        aw_range z = {last ? l->extent[2].low : layer[1].level,
                      i || layer->top ? layer->level : l->extent[2].high};
        double swell = axis < 2 ? hypot(1, 0.7 * slope)
                                : 1 + (relief_of(layer) + (last ? 0 : relief_of(layer + 1))) /
                                          (z.high - z.low);
        if (z.high > l->extent[2].low && z.low < l->extent[2].high)
            AW_APPEND(
                l->pool, sizing->demands,
                (aw_demand){
                    axis < 2 ? all : z,
                    crossing * aw_mesh_ground_speed(p, layer->index, axis == 2, order) / swell, 3});
    }
    if (isfinite(length) && axis < 2)
        AW_APPEND(l->pool, sizing->demands,
                  (aw_demand){all, 0.35 * order * length * p->fineness.scale[0]});
    for (int i = 0; i < model->domain.regions.count; i++) {
        const aw_region *region = &model->domain.regions.items[i];
        aw_range span =
            aw_given(aw_region_span(region, axis).low) ? aw_region_span(region, axis) : all;
        AW_APPEND(l->pool, sizing->demands,
                  (aw_demand){span,
                              crossing * aw_mesh_ground_speed(p, region->index, axis == 2, order),
                              1});
    }
    return AW_OK;
}

/* The elements around a source are wrong, so a receiver must lie a few away. */
static aw_status demand_loads(const layout *l, int axis, aw_sizing *sizing, aw_error *error)
{
    const aw_planner *p = l->planner;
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
            AW_APPEND(l->pool, sizing->demands,
                      (aw_demand){{x - 2 * size, x + 2 * size}, size, 0.7});
    }
    return AW_OK;
}

/* The phase error of a second-order difference is (kh)²/24 a radian, along an axis. */
static double difference_spacing(const aw_planner *p)
{
    const aw_spectrum *s = &p->spectrum;
    double sum = 0, speed = fmin(p->slowest[0], p->slowest[1]);
    for (int b = 0; b < AW_BINS && s->omega[b] <= p->band; b++)
        sum += s->response[b] * pow(pow(s->omega[b] / speed, 2) *
                                        (2 + fmin(s->omega[b] * p->travel, 4 * p->quality)) / 24,
                                    2);
    double size = fmin(sqrt(1.4 * p->tolerance / aw_oblique_part(p->model, 4) / sqrt(sum)),
                       p->nearest > 0 ? p->nearest / 12 : INFINITY);
    return size * fmin(p->fineness.scale[0], p->fineness.scale[1]) *
           pow(1.45, -p->fineness.level[AW_CAUSE_MESH]);
}

static aw_status size_axis(const layout *l, int axis, int order, aw_sizing *out, aw_error *error)
{
    aw_model *model = l->planner->model;
    *out = (aw_sizing){.marks = l->marks[axis], .slack = aw_given(model->mesh.size) ? 1e-6 : 0.03};
    AW_APPEND(l->pool, out->demands,
              (aw_demand){{-INFINITY, INFINITY}, aw_or(model->mesh.size, 1e30)});
    if (aw_given(model->mesh.size) || lines_of(model, axis)->count)
        return AW_OK;
    AW_TRY(demand_ground(l, axis, order, out, error));
    return demand_loads(l, axis, out, error);
}

/* Before the PML is planned, and the limit is found. */
static aw_problem_size problem_of(const layout *l, int order, const double counts[3], double rows)
{
    aw_planner *p = l->planner;
    double cells = 1, regular = 1, shortest = INFINITY;
    for (int axis = 0; axis < 3; axis++) {
        int ends = (aw_model_edge_kind(p->model, axis < 2 ? AW_SIDE : AW_TOP) == AW_ABSORBING) +
                   (aw_model_edge_kind(p->model, axis < 2 ? AW_SIDE : AW_BOTTOM) == AW_ABSORBING);
        cells *= counts[axis] + rows * ends;
        regular *= counts[axis];
        shortest = fmin(shortest, (l->extent[axis].high - l->extent[axis].low) / counts[axis]);
    }
    p->limit = 1.1 * shortest / (p->fastest * order * (order + 1));
    return (aw_problem_size){order,
                             cells,
                             cells - regular,
                             0,
                             aw_model_mean_terms(p->model),
                             aw_method_leaps(p, p->limit)};
}

static aw_status size_problem(const layout *l, int order, aw_sizing sizing[3], aw_problem_size *out,
                              aw_error *error)
{
    double counts[3];
    for (int axis = 0; axis < 3; axis++) {
        AW_TRY(size_axis(l, axis, order, &sizing[axis], error));
        counts[axis] = aw_sizing_count(&sizing[axis]);
    }
    *out = problem_of(l, order, counts, 1 + 6.0 / order);
    return AW_OK;
}

static aw_status lay_elements(const layout *l, aw_resources resources, aw_error *error)
{
    aw_planner *p = l->planner;
    aw_fineness *fineness = &p->fineness;
    aw_sizing sizing[3];
    aw_problem_size problem;
    if (!fineness->order && !(p->freedom.lines && p->freedom.order))
        fineness->order = p->model->mesh.order > 0 ? p->model->mesh.order : 4;
    int first = (int)fmax(fineness->least_order, 4), best = first;
    double least = INFINITY;
    for (int order = first;
         !fineness->order && order <= AW_MAX_ORDER - fmax(fineness->level[AW_CAUSE_MESH], 1);
         order++) {
        AW_TRY(size_problem(l, order, sizing, &problem, error));
        double seconds = aw_cost_of(p->model, problem, false).seconds;
        best = seconds < least ? order : best;
        least = fmin(least, seconds);
    }
    fineness->order = fineness->order ? fineness->order : best;
    AW_TRY(size_problem(l, fineness->order, sizing, &problem, error));
    AW_TRY(aw_cost_check(p->model, problem, resources, error));
    aw_plan_set_order(p);
    for (int axis = 0; axis < 3; axis++) {
        aw_numbers whole, *lines = lines_of(p->model, axis);
        AW_TRY(aw_sizing_lines(l->pool, &sizing[axis], &whole, error));
        *lines = (aw_numbers){0};
        for (int k = 0; k <= (whole.count - 1) * p->cuts; k++) {
            const double *at = whole.items + k / p->cuts;
            AW_APPEND(p->model->pool, *lines,
                      k % p->cuts ? at[0] + (at[1] - at[0]) * (k % p->cuts) / p->cuts : at[0]);
        }
    }
    return AW_OK;
}

/* Cubes of one size, from the domain's low corner to its high one or just beyond. */
static aw_status lay_cubes(layout *l, aw_resources resources, aw_error *error)
{
    aw_planner *p = l->planner;
    aw_model *model = p->model;
    if (p->fineness.replaced[AW_CAUSE_MESH])
        model->mesh.size /= 1.5;
    double size = model->mesh.size = aw_or(model->mesh.size, aw_rounded(difference_spacing(p), 3)),
           counts[3];
    for (int axis = 0; axis < 3; axis++)
        counts[axis] = ceil((l->extent[axis].high - l->extent[axis].low) / size - 1e-6);
    AW_TRY(aw_cost_check(model, problem_of(l, 1, counts, 10), resources, error));
    for (int axis = 0; axis < 3; axis++) {
        *lines_of(model, axis) = (aw_numbers){0};
        for (int i = 0; i <= counts[axis]; i++)
            AW_APPEND(model->pool, *lines_of(model, axis), l->extent[axis].low + i * size);
    }
    return AW_OK;
}

static void survey_cells(aw_model *model, const double gaps[AW_EDGES], aw_survey *out)
{
    const aw_numbers *lines[] = {lines_of(model, 0), lines_of(model, 1), lines_of(model, 2)};
    int strides[3];
    for (int axis = 0; axis < 3; axis++) /* a sample of a fine grid will do */
        strides[axis] = 1 + lines[axis]->count / (axis < 2 ? 40 : 400);
    for (int k = 0; k + 1 < lines[2]->count; k += strides[2])
        for (int q = 0, across = (lines[0]->count - 2) / strides[0] + 1;
             q / across * strides[1] + 1 < lines[1]->count; q++) {
            const int cell[] = {q % across * strides[0], q / across * strides[1], k};
            double centre[3], size[3];
            for (int axis = 0; axis < 3; axis++) {
                size[axis] = lines[axis]->items[cell[axis] + 1] - lines[axis]->items[cell[axis]];
                centre[axis] = lines[axis]->items[cell[axis]] + size[axis] / 2;
            }
            int m = aw_model_material_in(model, centre);
            for (int side = 0; side < 6; side++) {
                int axis = side / 2, edge = axis < 2 ? AW_SIDE : side % 2 ? AW_TOP : AW_BOTTOM;
                out->largest[m][axis == 2] = fmax(out->largest[m][axis == 2], size[axis]);
                if ((side % 2 ? cell[axis] + strides[axis] + 1 < lines[axis]->count
                              : cell[axis] > 0) ||
                    aw_model_edge_kind(model, edge) != AW_ABSORBING)
                    continue;
                out->edge[edge].cells++;
                out->edge[edge].gap = gaps[edge];
                out->edge[edge].size = fmax(out->edge[edge].size, size[axis]);
                out->edge[edge].widths[m] += size[(axis + 1) % 3] * size[(axis + 2) % 3];
            }
        }
}

/* A fit moves the layers, so a plan that is followed gives only its domain and its lines on the
 * map. */
static void follow(aw_model *model, const aw_model *like)
{
    if (!aw_is_3d(like) || like->method != model->method)
        return;
    model->domain.x = aw_given(model->domain.x.low) ? model->domain.x : like->domain.x;
    model->domain.y = aw_given(model->domain.y.low) ? model->domain.y : like->domain.y;
    model->domain.z = aw_given(model->domain.z.low) || model->domain.bottom != AW_ABSORBING
                          ? model->domain.z
                          : like->domain.z;
    model->mesh.size = aw_or(model->mesh.size, like->mesh.size);
    for (int axis = 0; axis < 3; axis++)
        if (axis < 2 || model->domain.layers.count == 1)
            *lines_of(model, axis) = axis < 2 ? like->mesh.plan[axis] : like->mesh.lines[1];
}

aw_status aw_plan_volume(aw_planner *planner, const aw_planner *like, aw_resources resources,
                         aw_survey *survey, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_model *model = planner->model;
    layout l = {&scratch, planner};
    double gaps[AW_EDGES];
    if (like)
        follow(model, like->model);
    for (int i = 0; i < model->loads.count; i++) /* a point's moment works on the strain there */
        planner->gradients =
            planner->gradients || aw_load_kind_of(&model->loads.items[i]).on_gradient;
    aw_volume_extent(planner, l.extent, gaps);
    for (int axis = 0; axis < 3; axis++)
        AW_TRY(find_marks(&l, axis, error));
    AW_TRY(model->method == AW_FINITE_DIFFERENCE ? lay_cubes(&l, resources, error)
                                                 : lay_elements(&l, resources, error));
    double width = fmax(l.extent[0].high - l.extent[0].low, l.extent[1].high - l.extent[1].low);
    *survey = (aw_survey){.extent = {{0, width}, l.extent[2]}, .terms = aw_model_mean_terms(model)};
    AW_NEW(model->pool, survey->largest, model->materials.count);
    for (int edge = 0; edge < AW_EDGES; edge++)
        AW_NEW(model->pool, survey->edge[edge].widths, model->materials.count);
    survey_cells(model, gaps, survey);
    planner->fineness.method = model->method + 1;
    return AW_OK;
}
