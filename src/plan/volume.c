#include "plan/volume.h"

#include "plan/choice.h"
#include "plan/domain.h"
#include "text/numbers.h"

typedef struct {
    aw_range loads[3], receivers[3];
    double horizon; /* the furthest that any wave gets */
} hearing;

static hearing hearing_of(const aw_planner *p)
{
    const aw_model *model = p->model;
    hearing h = {.horizon = p->fastest * model->time.duration};
    for (int axis = 0; axis < 3; axis++) {
        h.loads[axis] = h.receivers[axis] = (aw_range){INFINITY, -INFINITY};
        for (const aw_load *load = model->loads.items;
             load < model->loads.items + model->loads.count; load++)
            aw_range_include(&h.loads[axis],
                             axis == 2 ? load->z : aw_or(axis ? load->y : load->x, 0));
        for (const aw_station *s = model->stations.items;
             s < model->stations.items + model->stations.count; s++)
            aw_range_include(&h.receivers[axis],
                             axis == 2 ? s->at.z : s->at.r * (axis ? sin : cos)(s->azimuth));
        double around = fmin(2 * M_PI * p->slowest[0] / p->centre, h.horizon);
        if (!model->stations.count)
            h.receivers[axis] =
                (aw_range){h.loads[axis].low - around,
                           fmin(h.loads[axis].high + around, axis == 2 ? 0 : INFINITY)};
    }
    return h;
}

static double distance_to(aw_range range, double x)
{
    return fmax(fmax(range.low - x, x - range.high), 0);
}

/* Whether an echo from a box could reach a receiver in time. */
static bool is_heard(const hearing *h, const aw_range box[3])
{
    double way = 0;
    for (int side = 0; side < 2; side++) {
        double squared = 0;
        for (int axis = 0; axis < 3; axis++) {
            aw_range own = side ? h->receivers[axis] : h->loads[axis];
            squared += pow(fmax(fmax(box[axis].low - own.high, own.low - box[axis].high), 0), 2);
        }
        way += sqrt(squared);
    }
    return way < h->horizon;
}

/* Takes in the regions' sides and the slopes of the surfaces, as far as they are heard. */
static void include_scatterers(const aw_model *model, const hearing *h, aw_range box[2])
{
    for (int k = 0; k < 4 * model->domain.regions.count; k++) {
        const aw_region *region = &model->domain.regions.items[k / 4];
        aw_range face[] = {region->x, region->y, region->z};
        int axis = k % 2;
        face[axis].low = face[axis].high = k / 2 % 2 ? face[axis].high : face[axis].low;
        if (is_heard(h, face))
            aw_range_include(&box[axis], face[axis].low);
    }
    for (int i = 0; i < model->domain.layers.count; i++) {
        const aw_elevations *top = model->domain.layers.items[i].top;
        int columns = top ? top->lines[0].count : 0,
            count = top ? columns * top->lines[1].count : 0;
        for (int k = 0; k < count; k++) {
            int column = k % columns;
            const double *z = top->heights + k,
                         at[] = {top->lines[0].items[column], top->lines[1].items[k / columns]};
            /* The ground goes on level to the grid's rim, and beyond. */
            double changes[] = {fmin(fabs(*z - z[-column]), fabs(*z - z[columns - 1 - column])),
                                fmin(fabs(*z - top->heights[column]),
                                     fabs(*z - top->heights[count - columns + column]))};
            for (int axis = 0; axis < 2; axis++)
                if (changes[axis] > 0.3 * model->tolerance * (top->range.high - top->range.low) &&
                    is_heard(h, (aw_range[]){{at[0], at[0]}, {at[1], at[1]}, {*z, *z}}))
                    aw_range_include(&box[axis], at[axis]);
        }
    }
}

/* Every surface lies within the domain. */
static void choose_levels(const aw_planner *p, const hearing *h, double margin)
{
    aw_model *model = p->model;
    aw_range receivers = h->receivers[2];
    bool uneven = false;
    for (int i = 0; i < model->domain.layers.count; i++) {
        const aw_elevations *top = model->domain.layers.items[i].top;
        if (top) {
            aw_range_include(&receivers, top->range.low);
            aw_range_include(&receivers, top->range.high);
            uneven = true;
        }
    }
    if (uneven)
        aw_range_include(&receivers, model->domain.layers.items->top ? 0 : receivers.high);
    aw_domain_choose_height(p, h->loads[2], receivers, margin);
}

static void choose_extent(const aw_planner *p, aw_range extent[3], double gaps[AW_EDGES])
{
    aw_model *model = p->model;
    const hearing h = hearing_of(p);
    double span = 0, wavelength = 2 * M_PI * p->slowest[0] / p->centre;
    for (int axis = 0; axis < 3; axis++) {
        extent[axis] = (aw_range){fmin(h.loads[axis].low, h.receivers[axis].low),
                                  fmax(h.loads[axis].high, h.receivers[axis].high)};
        span = hypot(span, extent[axis].high - extent[axis].low);
    }
    include_scatterers(model, &h, extent);
    double margin = fmax(0.08 * span, fmin(0.4 * wavelength, span > 0 ? 0.6 * span : INFINITY));
    margin *= (1 + p->fineness.instabilities) * pow(1.5, p->fineness.level[AW_CAUSE_EDGE]);
    margin = fmin(margin * (model->domain.bottom == AW_ABSORBING ? 1 : 2), h.horizon);
    gaps[AW_SIDE] = gaps[AW_LEFT] = INFINITY;
    for (int axis = 0; axis < 2; axis++) {
        aw_range *given = axis ? &model->domain.y : &model->domain.x;
        if (!aw_given(given->low))
            *given = (aw_range){aw_domain_beyond(extent[axis].low, -margin),
                                aw_domain_beyond(extent[axis].high, margin)};
        extent[axis] = *given;
        for (int end = 0; end < 2; end++) {
            double edge = end ? given->high : given->low;
            gaps[AW_SIDE] = fmin(gaps[AW_SIDE], distance_to(h.loads[axis], edge) +
                                                    distance_to(h.receivers[axis], edge));
        }
    }
    if (!aw_given(model->domain.z.low))
        choose_levels(p, &h, margin);
    const aw_layer *first = model->domain.layers.items;
    extent[2] = (aw_range){aw_or(model->domain.z.low, aw_rounded(-aw_model_depth(model), 14)),
                           first->top ? first->level : aw_or(model->domain.z.high, 0)};
    gaps[AW_BOTTOM] =
        distance_to(h.loads[2], extent[2].low) + distance_to(h.receivers[2], extent[2].low);
    gaps[AW_TOP] =
        distance_to(h.loads[2], extent[2].high) + distance_to(h.receivers[2], extent[2].high);
}

aw_numbers *aw_volume_lines(aw_model *model, int axis)
{
    return axis < 2 ? &model->mesh.plan[axis] : &model->mesh.lines[1];
}

static aw_status find_marks(aw_volume *volume, int axis, aw_error *error)
{
    const aw_model *model = volume->planner->model;
    const aw_numbers *given = aw_volume_lines(volume->planner->model, axis);
    if (axis == 2)
        for (int i = 0; i < model->domain.layers.count; i++)
            AW_APPEND(volume->pool, volume->marks[axis], model->domain.layers.items[i].level);
    for (int k = 0; k < 2 * model->domain.regions.count; k++) {
        aw_range span = aw_region_span(&model->domain.regions.items[k / 2], axis);
        if (aw_given(span.low))
            AW_APPEND(volume->pool, volume->marks[axis], k % 2 ? span.high : span.low);
    }
    for (int i = 0; i < given->count; i++)
        AW_APPEND(volume->pool, volume->marks[axis], given->items[i]);
    return aw_marks_settle(volume->pool, &volume->marks[axis], volume->extent[axis], error);
}

aw_problem_size aw_volume_problem(const aw_volume *volume, int order, const double counts[3],
                                  double rows)
{
    aw_planner *p = volume->planner;
    double cells = 1, regular = 1, shortest = INFINITY;
    for (int axis = 0; axis < 3; axis++) {
        int ends = (aw_model_edge_kind(p->model, axis < 2 ? AW_SIDE : AW_TOP) == AW_ABSORBING) +
                   (aw_model_edge_kind(p->model, axis < 2 ? AW_SIDE : AW_BOTTOM) == AW_ABSORBING);
        cells *= counts[axis] + rows * ends;
        regular *= counts[axis];
        shortest =
            fmin(shortest, (volume->extent[axis].high - volume->extent[axis].low) / counts[axis]);
    }
    p->limit = 1.1 * shortest / (p->fastest * order * (order + 1));
    return (aw_problem_size){order,
                             cells,
                             cells - regular,
                             0,
                             aw_model_mean_terms(p->model),
                             aw_method_leaps(p, p->limit)};
}

static void gather_cells(aw_model *model, const double gaps[AW_EDGES], aw_mesh_facts *out)
{
    const aw_numbers *lines[] = {aw_volume_lines(model, 0), aw_volume_lines(model, 1),
                                 aw_volume_lines(model, 2)};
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
            *aw_volume_lines(model, axis) = axis < 2 ? like->mesh.plan[axis] : like->mesh.lines[1];
}

aw_status aw_plan_volume(aw_planner *planner, const aw_planner *like, aw_resources resources,
                         aw_mesh_facts *facts, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_model *model = planner->model;
    aw_volume volume = {&scratch, planner, resources};
    double gaps[AW_EDGES];
    if (like)
        follow(model, like->model);
    for (int i = 0; i < model->loads.count; i++) /* a point's moment works on the strain there */
        planner->gradients |= aw_load_kind_of(&model->loads.items[i]).on_gradient;
    choose_extent(planner, volume.extent, gaps);
    for (int axis = 0; axis < 3; axis++)
        AW_TRY(find_marks(&volume, axis, error));
    AW_TRY(planner->discretization->lay_grid(&volume, error));
    double width = fmax(volume.extent[0].high - volume.extent[0].low,
                        volume.extent[1].high - volume.extent[1].low);
    *facts = (aw_mesh_facts){.extent = {{0, width}, volume.extent[2]},
                             .terms = aw_model_mean_terms(model)};
    AW_NEW(model->pool, facts->largest, model->materials.count);
    for (int edge = 0; edge < AW_EDGES; edge++)
        AW_NEW(model->pool, facts->edge[edge].widths, model->materials.count);
    gather_cells(model, gaps, facts);
    return AW_OK;
}
