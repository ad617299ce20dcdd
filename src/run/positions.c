#include "run/positions.h"

#include "case/axes.h"
#include "case/quantity.h"
#include "methods/methods.h"
#include "output/result.h"

#include <string.h>

/* A grid finds the hills. Around each of the highest few, finer grids then close in on its top. */
enum { HILLS = 6, STENCIL = 5, ZOOMS = 3 };

typedef struct {
    double at[2], spacing[2], value;
} spot;

typedef AW_LIST(spot) spots;

typedef struct {
    aw_session *session;
    aw_scout *scout;
    const aw_model *model;
    aw_station station;
} search;

static aw_station station_at(const aw_model *model, aw_station station, const double at[2])
{
    station.at.r = aw_is_plane(model) ? at[0] : hypot(at[0], at[1]);
    station.azimuth = aw_is_plane(model) || station.at.r == 0 ? 0 : atan2(at[1], at[0]);
    return station;
}

/* Flat layers need no mesh, whatever is to solve the case itself. */
static aw_status make_scouting(const search *s, const spots *tried, aw_given_case *given,
                               aw_error *error)
{
    static const double tolerance = 0.01;
    aw_model *model = NULL;
    AW_TRY(aw_model_copy(&given->pool, s->model, &model, error));
    model->is_trial = model->scouts = true;
    model->seeks = model->asks_energy = model->asks_snapshots = false;
    model->error_check = model->output.segy = 0;
    model->tolerance = fmin(model->tolerance, tolerance);
    model->warnings = (aw_warnings){0};
    model->domain.radius = NAN;
    model->domain.left = aw_given(model->domain.left) ? -AW_NO_END : NAN;
    if (model->analysis == AW_MOVING)
        model->time.duration = model->output.interval = NAN;
    aw_method_name(model, aw_methods_meshless_name());
    model->output.quantities = (aw_choices){0};
    AW_APPEND(model->pool, model->output.quantities,
              aw_receiver_seeks(&model->receivers.items[s->station.receiver]));
    model->stations = (__typeof__(model->stations)){0};
    for (int i = 0; i < tried->count; i++)
        AW_APPEND(model->pool, model->stations, station_at(model, s->station, tried->items[i].at));
    AW_TRY(aw_axes_view(model, error));
    return aw_given_case_admit(given, model, error);
}

/* A value is the largest over the rows, with its sign turned where the least is sought. */
static aw_status evaluate(const search *s, spots *tried, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_given_case *given = NULL;
    aw_result *result = NULL;
    AW_TRY(aw_given_case_begin(&scratch, &given, error));
    AW_TRY(aw_comm_agree(&s->session->comm, make_scouting(s, tried, given, error), error));
    AW_TRY(s->scout(s->session, given, &result, error));
    int parts = aw_analysis_of(s->model)->parts;
    double sign = s->model->receivers.items[s->station.receiver].largest >= 0 ? 1 : -1;
    for (int i = 0; i < tried->count; i++) {
        const double *own = aw_result_history(result, parts * i);
        tried->items[i].value = -INFINITY;
        for (int row = result->first_row; row < result->end_row; row++)
            tried->items[i].value =
                fmax(tried->items[i].value,
                     parts > 1 ? hypot(own[row], own[result->rows + row]) : sign * own[row]);
    }
    aw_result_destroy(result);
    return AW_OK;
}

/* Whether the field is the same on both sides of the loads' middle, along an axis. */
static bool is_mirrored(const aw_model *model, int axis, double middle)
{
    if (aw_is_plane(model))
        return !aw_given(model->domain.left);
    bool mirrored = axis || model->analysis != AW_MOVING;
    for (const aw_load *a = model->loads.items;
         a < model->loads.items + model->loads.count && mirrored; a++) {
        double own[3], other[3];
        aw_load_place(a, own);
        mirrored = false;
        for (const aw_load *b = model->loads.items; b < model->loads.items + model->loads.count;
             b++) {
            aw_load_place(b, other);
            mirrored = mirrored || (aw_load_is_symmetric(a) && a->group == b->group &&
                                    (a == b || model->axes > 1) && a->share == b->share &&
                                    !aw_are_apart(own[axis] - middle, middle - other[axis]) &&
                                    own[!axis] == other[!axis]);
        }
    }
    return mirrored;
}

/* Lines that pass through the loads' middles, and part more widely away from the loads. */
static aw_status lay_lines(aw_pool *pool, const search *s, int axis, aw_numbers *out,
                           aw_error *error)
{
    static const double finest = 0.6, growth = 0.45, furthest = 8;
    const aw_model *model = s->model;
    const char *name =
        aw_quantity_names[aw_receiver_seeks(&model->receivers.items[s->station.receiver])];
    aw_numbers centres = {0};
    double size = 0, widest = 0, at[3];
    for (const aw_load *load = model->loads.items; load < model->loads.items + model->loads.count;
         load++) {
        aw_load_place(load, at);
        AW_APPEND(pool, centres, aw_is_plane(model) ? load->centre : at[axis]);
        double own = hypot(aw_or(load->radius, 0) * finest, s->station.at.z - load->z);
        size = size > 0 ? fmin(size, own) : own;
        widest = fmax(widest, aw_or(load->radius, 0) + (aw_is_plane(model) ? 0 : load->centre));
    }
    if (size == 0 || centres.count == 0)
        return AW_REFUSE_AT(
            model, AW_KEY("receivers.%d", s->station.receiver),
            "at the height of a point source the largest value is infinite; move '%s' up or down",
            s->station.name);
    aw_numbers_sort(&centres);
    double low = *centres.items, high = centres.items[centres.count - 1],
           reach = furthest * (size + widest -
                               model->domain.layers.items[model->domain.layers.count - 1].level);
    for (int way = 1; way >= -1; way -= 2)
        for (double x = aw_is_plane(model) && !aw_given(model->domain.left) ? 0 : (low + high) / 2;
             x < high + reach && x > low - reach;) {
            double apart = INFINITY, next = way * (double)INFINITY;
            for (int i = 0; i < centres.count; i++) {
                apart = fmin(apart, fabs(x - centres.items[i]));
                next = way * (centres.items[i] - x) > 0.01 * size &&
                               way * (centres.items[i] - next) < 0
                           ? centres.items[i]
                           : next;
            }
            if (!out->count || x != *out->items)
                AW_APPEND(pool, *out, x);
            if (way < 0 && is_mirrored(model, axis, x) && !strchr(name + 1, "xy"[axis]) &&
                !strpbrk(name + 1, "rt"))
                break;
            double step = fmax(finest * size, growth * (apart - widest));
            x = fabs(next - x) < 1.4 * step ? next : x + way * step;
        }
    aw_numbers_sort(out);
    return AW_OK;
}

static double spacing_at(const aw_numbers *lines, int i)
{
    return fmax(i ? lines->items[i] - lines->items[i - 1] : 0,
                i + 1 < lines->count ? lines->items[i + 1] - lines->items[i] : 0);
}

/* The highest points of a grid that no neighbour passes. */
static aw_status find_hills(aw_pool *pool, const search *s, spots *hills, aw_error *error)
{
    aw_numbers lines[2] = {{0}};
    spots grid = {0};
    AW_TRY(lay_lines(pool, s, 0, &lines[0], error));
    if (aw_is_plane(s->model))
        AW_APPEND(pool, lines[1], 0);
    else
        AW_TRY(lay_lines(pool, s, 1, &lines[1], error));
    int wide = lines[0].count, tall = lines[1].count;
    for (int i = 0; i < wide * tall; i++)
        AW_APPEND(pool, grid,
                  (spot){{lines[0].items[i % wide], lines[1].items[i / wide]},
                         {spacing_at(&lines[0], i % wide), spacing_at(&lines[1], i / wide)}});
    AW_TRY(evaluate(s, &grid, error));
    for (int i = 0; i < wide * tall; i++) {
        bool top = true;
        for (int k = 0; k < 9; k++) {
            int x = i % wide + k % 3 - 1, y = i / wide + k / 3 - 1;
            top = top && (x < 0 || x >= wide || y < 0 || y >= tall ||
                          grid.items[y * wide + x].value <= grid.items[i].value);
        }
        if (!top)
            continue;
        AW_APPEND(pool, *hills, grid.items[i]);
        int at = hills->count - 1;
        for (; at > 0 && hills->items[at - 1].value < grid.items[i].value; at--)
            hills->items[at] = hills->items[at - 1];
        hills->items[at] = grid.items[i];
    }
    return AW_OK;
}

static aw_status climb(aw_pool *pool, const search *s, spots *hills, aw_error *error)
{
    static const double contender = 0.25, shrink = 0.36;
    int each = STENCIL * (aw_is_plane(s->model) ? 1 : STENCIL);
    for (int zoom = 0; zoom < ZOOMS; zoom++) {
        spots tried = {0};
        double best = -INFINITY;
        for (int h = 0; h < hills->count; h++)
            best = fmax(best, hills->items[h].value);
        for (int h = 0; h < hills->count && tried.count < HILLS * each; h++)
            for (int k = 0; k < each && hills->items[h].value >=
                                            best - contender * pow(shrink, 2 * zoom) * fabs(best);
                 k++) {
                spot own = hills->items[h];
                for (int axis = 0; axis < 2; axis++) {
                    int steps = ((axis ? k / STENCIL : k) + STENCIL / 2) % STENCIL - STENCIL / 2;
                    own.at[axis] += steps * (own.spacing[axis] *= shrink);
                }
                own.at[0] = aw_is_plane(s->model) && !aw_given(s->model->domain.left)
                                ? fabs(own.at[0])
                                : own.at[0];
                AW_APPEND(pool, tried, own);
            }
        AW_TRY(evaluate(s, &tried, error));
        hills->count = tried.count / each;
        for (int i = 0; i < tried.count; i++)
            if (i % each == 0 ||
                tried.items[i].value > hills->items[i / each].value + 1e-5 * fabs(best))
                hills->items[i / each] = tried.items[i];
    }
    return AW_OK;
}

static aw_status place(const search *s, aw_model *model, aw_station *out, aw_error *error)
{
    AW_SCRATCH(scratch);
    spots hills = {0};
    AW_TRY(find_hills(&scratch, s, &hills, error));
    if (!hills.count)
        return AW_FAIL("the search for the place of '%s' found no finite value; check the units",
                       out->name);
    AW_TRY(climb(&scratch, s, &hills, error));
    spot best = *hills.items;
    for (int h = 1; h < hills.count; h++)
        best = hills.items[h].value > best.value ? hills.items[h] : best;
    *out = station_at(model, *out, best.at);
    if (best.value > 0)
        return AW_OK;
    bool largest = model->receivers.items[out->receiver].largest >= 0;
    return AW_WARN(model, "no-extreme",
                   "at the height of '%s' its quantity is nowhere %s 0, so it may stand where that "
                   "merely fades; z points up and tension is positive, so you may mean %s",
                   out->name, largest ? "above" : "below", largest ? "least" : "largest");
}

aw_status aw_positions_find(aw_pool *holder, aw_session *session, aw_scout *scout,
                            aw_given_case **given, aw_error *error)
{
    aw_given_case *placed = NULL;
    aw_model *model = NULL;
    const aw_model *seeking = (*given)->model;
    AW_TRY(aw_given_case_begin(holder, &placed, error));
    AW_TRY(aw_given_case_hold(&placed->pool, *given, error));
    AW_TRY(aw_model_copy(&placed->pool, seeking, &model, error));
    memcpy(placed->fingerprint, (*given)->fingerprint, sizeof placed->fingerprint);
    model->seeks = false;
    model->stations = (__typeof__(model->stations)){0};
    for (int i = 0; i < seeking->stations.count; i++) {
        const search s = {session, scout, seeking, seeking->stations.items[i]};
        AW_APPEND(model->pool, model->stations, s.station);
        if (aw_receiver_seeks(&model->receivers.items[s.station.receiver]) >= 0)
            AW_TRY(place(&s, model, &model->stations.items[i], error));
    }
    placed->model = model;
    *given = placed;
    return aw_axes_view(model, error);
}
