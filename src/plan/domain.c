#include "plan/domain.h"

#include "plan/sizing.h"
#include "text/numbers.h"

aw_range aw_domain_rims(const aw_load *load)
{
    aw_range span = aw_load_span(load);
    return (aw_range){load->eccentric ? fabs(span.low) : span.low, span.high};
}

void aw_domain_loaded(const aw_model *model, aw_range box[2])
{
    box[0] = box[1] = (aw_range){INFINITY, -INFINITY};
    for (int i = 0; i < model->loads.count; i++) {
        const aw_load *load = &model->loads.items[i];
        aw_range_include(&box[0], aw_load_span(load).high);
        aw_range_include(&box[0], aw_load_span(load).low);
        aw_range_include(&box[1], load->z);
    }
}

/* The least time that any wave takes from a range of heights to the height z. */
static double time_to(const aw_planner *p, aw_range from, double z)
{
    const aw_model *model = p->model;
    double low = fmin(z, from.high), high = fmax(z, from.low), regions = 0, time = 0, top = 0;
    if (z >= from.low && z <= from.high)
        return 0;
    for (int i = 0; i < model->domain.regions.count; i++)
        regions = fmax(regions, p->waves[model->domain.regions.items[i].index].fastest[1]);
    for (int i = 0; i < model->domain.layers.count; i++) {
        const aw_layer *layer = &model->domain.layers.items[i];
        double bottom = i + 1 < model->domain.layers.count ? top - layer->thickness : -INFINITY;
        time += fmax(fmin(top, high) - fmax(bottom, low), 0) /
                fmax(regions, p->waves[layer->index].fastest[1]);
        top = bottom;
    }
    return time;
}

typedef struct {
    const aw_planner *planner;
    aw_range loads, receivers; /* their heights */
    aw_range heard;
} listener;

/* Takes in a height where the ground changes, if a wave can return from there within the run. */
static void listen(listener *to, double z)
{
    double time = time_to(to->planner, to->loads, z) + time_to(to->planner, to->receivers, z);
    if (z <= 0 && time < 1.1 * to->planner->model->time.duration)
        aw_range_include(&to->heard, z);
}

static aw_range heard_heights(const aw_planner *p, aw_range loads, aw_range receivers)
{
    const aw_model *model = p->model;
    listener to = {p, loads, receivers, loads};
    aw_range_include(&to.heard, receivers.low);
    aw_range_include(&to.heard, receivers.high);
    if (model->domain.top == AW_FREE)
        listen(&to, 0);
    double level = 0;
    for (int i = 0; i < model->domain.layers.count - (model->domain.bottom == AW_ABSORBING); i++)
        listen(&to, level -= model->domain.layers.items[i].thickness);
    for (int i = 0; i < model->domain.regions.count; i++) {
        const aw_region *region = &model->domain.regions.items[i];
        listen(&to, region->z.low);
        if (region->z.high < 0)
            listen(&to, region->z.high);
    }
    return to.heard;
}

double aw_domain_beyond(double x, double margin)
{
    double unit = copysign(pow(10, floor(log10(fabs(margin))) - 1), margin);
    return aw_rounded(ceil((x + margin) / unit - 1e-9) * unit, 14) + 0.0;
}

/* A case that gives the last layer's thickness, or the grid, has drawn its domain from z = 0. */
static void choose_height(aw_model *model, aw_range heard, double margin)
{
    aw_layer *last = &model->domain.layers.items[model->domain.layers.count - 1];
    double depth = aw_model_depth(model), last_top = 0;
    for (const aw_layer *layer = model->domain.layers.items; layer < last; layer++)
        last_top -= layer->thickness;
    aw_range z = {fmax(aw_domain_beyond(heard.low, -margin), aw_or(-depth, -INFINITY)),
                  aw_domain_beyond(heard.high, margin)};
    bool drawn = aw_given(depth) && model->domain.bottom == AW_ABSORBING;
    if (drawn)
        z.low = -depth;
    if (model->domain.top == AW_FREE || drawn)
        z.high = fmin(z.high, 0);
    if (model->mesh.lines[1].count || (drawn && z.high > -0.75 * depth))
        z = (aw_range){aw_or(-depth, fmin(z.low, last_top - margin)), 0};
    if (z.high != 0 || (aw_given(depth) ? z.low > -depth : z.low >= last_top))
        model->domain.z = (aw_range){aw_rounded(z.low, 14), z.high};
    else if (!aw_given(depth))
        last->thickness = aw_rounded(last_top - z.low, 12);
}

void aw_domain_choose_height(const aw_planner *p, aw_range loads, aw_range receivers, double margin)
{
    choose_height(p->model, heard_heights(p, loads, receivers), margin);
}

/* The PML may start right behind all that can be heard. A margin keeps waves that graze it, and
 * near fields, away from the receivers. */
static void choose_extent(const aw_planner *p)
{
    aw_model *model = p->model;
    const aw_fineness *fineness = &p->fineness;
    double wavelength = 2 * M_PI * p->slowest[0] / p->centre,
           horizon = p->fastest * model->time.duration;
    aw_range loads[2], receivers = {INFINITY, -INFINITY};
    aw_domain_loaded(model, loads);
    double reach = fmax(loads[0].high, 0), reached = reach;
    for (int i = 0; i < model->views.count; i++) {
        double r = model->views.items[i].at.r;
        reach = fmax(reach, r);
        reached = r < loads[0].high + horizon ? fmax(reached, r) : reached;
        aw_range_include(&receivers, model->views.items[i].at.z);
    }
    if (!model->stations.count ||
        reach + fmax(receivers.high, loads[1].high) - fmin(receivers.low, loads[1].low) == 0) {
        reached = reach += fmin(2 * wavelength, horizon);
        receivers = (aw_range){loads[1].low - reach, fmin(loads[1].high + reach, 0)};
    }
    /* A region's far end may be given as any large number; no echo comes back from it. */
    double unheard = reach + horizon;
    for (int i = 0; i < model->domain.regions.count; i++) {
        aw_range r = model->domain.regions.items[i].r;
        double end = r.high < unheard ? r.high : fmin(r.low, unheard);
        reach = fmax(reach, end);
        reached = fmax(reached, end);
    }
    aw_range heard = heard_heights(p, loads[1], receivers);
    double width = reached - aw_or(model->domain.left, 0), height = heard.high - heard.low;
    double span =
        fmax(width, fmax(receivers.high, loads[1].high) - fmin(receivers.low, loads[1].low));
    double margin =
        fmax(fmin(0.15 * fmax(span, height),
                  p->safe ? horizon : (p->floor[0] + p->floor[1] > 0 ? 1 : 4) * wavelength),
             fmin(0.5 * wavelength, 0.6 * (span > 0 ? span : INFINITY)));
    double more = (1 + fineness->instabilities) * pow(1.5, fineness->level[AW_CAUSE_EDGE]);
    /* Near its cut-off a trapped wave meets the side at a graze, where no PML absorbs it. It is
     * slow, so distance keeps its echo away. */
    bool walled =
        model->domain.bottom != AW_ABSORBING && heard.low <= -aw_model_depth(model) * (1 - 1e-9);
    margin = fmin(margin * more * (walled ? 2.2 : 1), horizon);
    if (fineness->instabilities ==
        AW_MOST_INSTABILITIES) /* the last resort is a PML that no wave reaches */
        margin = horizon;
    /* A PML close around layers would have to damp so hard that it made their modes grow. */
    double least = model->domain.layers.count > 1 || walled ? 0.3 * wavelength * more : 0;
    model->domain.radius =
        aw_or(model->domain.radius, fmax(aw_domain_beyond(reach, margin),
                                         aw_rounded_up(fmin(least, horizon) + margin / 10)));
    if (!aw_given(model->domain.z.low))
        choose_height(model, heard, margin);
}

/* Without time, the domain holds all that is not smooth, and what a snapshot should show. */
static void choose_static_extent(const aw_planner *p)
{
    aw_model *model = p->model;
    aw_range box[2];
    aw_domain_loaded(model, box);
    for (int i = 0; i < model->views.count; i++) {
        aw_range_include(&box[0], model->views.items[i].at.r);
        aw_range_include(&box[1], model->views.items[i].at.z);
    }
    double level = 0;
    for (int i = 0; i < model->domain.layers.count - (model->domain.bottom == AW_ABSORBING); i++)
        aw_range_include(&box[1], level -= model->domain.layers.items[i].thickness);
    for (int i = 0; i < model->domain.regions.count; i++) {
        const aw_region *region = &model->domain.regions.items[i];
        aw_range_include(&box[0], region->r.high < AW_NO_END ? region->r.high : region->r.low);
        aw_range_include(&box[1], region->z.low > -AW_NO_END ? region->z.low : region->z.high);
    }
    double reach = fmax(box[0].high, 0), highest = fmin(box[1].high, 0),
           size = fmax(
               fmax(reach, (aw_is_static(model) || model->domain.top == AW_FREE ? 0 : highest) -
                               box[1].low),
               p->spread);
    size = size > 0 ? size : 1;
    if (!aw_is_static(model)) { /* each wavelength is dear, and there are no snapshots */
        double margin = fmin(0.3 * size, 2 * M_PI * p->slowest[0] / p->band) *
                        pow(1.5, p->fineness.level[AW_CAUSE_EDGE]);
        model->domain.radius = aw_or(model->domain.radius, aw_domain_beyond(reach, margin));
        if (!aw_given(model->domain.z.low))
            choose_height(model, (aw_range){box[1].low, model->domain.top == AW_FREE ? 0 : highest},
                          margin);
        return;
    }
    model->domain.radius =
        aw_or(model->domain.radius, aw_domain_beyond(fmax(reach, size), 0.4 * size));
    if (!aw_given(model->domain.z.low))
        choose_height(model, (aw_range){fmin(box[1].low, -0.5 * size), 0}, 0.4 * size);
}

static aw_status mark(aw_pool *pool, aw_numbers *marks, aw_range span, aw_error *error)
{
    if (aw_given(span.low)) {
        AW_APPEND(pool, *marks, span.low);
        AW_APPEND(pool, *marks, span.high);
    }
    return AW_OK;
}

aw_status aw_domain_settle(aw_planner *planner, aw_error *error)
{
    (aw_is_timed(planner->model) ? choose_extent : choose_static_extent)(planner);
    aw_model *model = planner->model;
    aw_pool *pool = model->pool;
    aw_numbers *r = &planner->marks[0], *z = &planner->marks[1];
    aw_range height = {aw_or(model->domain.z.low, aw_rounded(-aw_model_depth(model), 14)),
                       aw_or(model->domain.z.high, 0)};
    double level = 0;
    for (int i = 0; i + 1 < model->domain.layers.count; i++) {
        level -= model->domain.layers.items[i].thickness;
        AW_APPEND(pool, *z, aw_rounded(level, 14));
    }
    for (int i = 0; i < model->domain.regions.count; i++) {
        AW_TRY(mark(pool, r, model->domain.regions.items[i].r, error));
        AW_TRY(mark(pool, z, model->domain.regions.items[i].z, error));
    }
    for (int i = 0; i < model->mesh.refine.count; i++) {
        AW_TRY(mark(pool, r, model->mesh.refine.items[i].r, error));
        AW_TRY(mark(pool, z, model->mesh.refine.items[i].z, error));
    }
    for (int i = 0; i < model->loads.count; i++) {
        const aw_load *load = &model->loads.items[i];
        AW_TRY(mark(pool, r, aw_domain_rims(load), error));
        AW_APPEND(pool, *z, load->z);
    }
    level = 0;
    for (int i = 0; i < model->domain.layers.count;
         level += model->domain.layers.items[i++].thickness)
        if (model->domain.layers.items[i].thickness <
            1e-7 * fmax(level, fmin(height.high - height.low, 1)))
            return AW_REFUSE_AT(
                model, AW_KEY("domain.layers.%d", i),
                "this layer is too thin to mesh, at %g m; check the thicknesses' units",
                model->domain.layers.items[i].thickness);
    AW_TRY(aw_marks_settle(pool, r, (aw_range){aw_or(model->domain.left, 0), model->domain.radius},
                           error));
    return aw_marks_settle(pool, z, height, error);
}
