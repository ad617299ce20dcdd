#include "case/axes.h"

#include "base/limits.h"
#include "case/validate_place.h"
#include <string.h>

static bool same_number(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

static bool same_numbers(const double *a, const double *b, int count)
{
    for (int i = 0; i < count; i++)
        if (a[i] != b[i])
            return false;
    return true;
}

bool aw_signals_are_same(const aw_signal *a, const aw_signal *b)
{
    return a->type == b->type && same_number(a->frequency, b->frequency) &&
           same_number(a->delay, b->delay) && same_number(a->duration, b->duration) &&
           same_number(a->rise, b->rise) && same_number(a->cycles, b->cycles) &&
           same_numbers(a->frequencies.items, b->frequencies.items, a->frequencies.count) &&
           a->times.count == b->times.count &&
           same_numbers(a->times.items, b->times.items, a->times.count) &&
           same_numbers(a->values, b->values, a->times.count);
}

/* What multiplies a to give b, apart from its axis; or NaN. */
static double multiple_of(const aw_load *a, const aw_load *b)
{
    enum { COUNT = sizeof(aw_strength) / sizeof(double) };
    if (a->repeats || a->type != b->type || !same_number(a->radius, b->radius) ||
        a->centre != b->centre || a->z != b->z || a->side != b->side || a->order != b->order ||
        (a->type == AW_MULTIPOLE && !same_number(a->direction, b->direction)) ||
        !aw_signals_are_same(&a->signal.shape, &b->signal.shape))
        return NAN;
    double area = M_PI * a->radius * a->radius, own[COUNT], other[COUNT];
    const aw_strength both[] = {aw_load_strength(a, area), aw_load_strength(b, area)};
    memcpy(own, &both[0], sizeof own);
    memcpy(other, &both[1], sizeof other);
    int largest = 0;
    for (int k = 0; k < COUNT; k++)
        largest = fabs(own[k]) > fabs(own[largest]) ? k : largest;
    double ratio = own[largest] != 0 ? other[largest] / own[largest] : NAN;
    for (int k = 0; k < COUNT; k++)
        if (fabs(ratio * own[k] - other[k]) > 1e-12 * fabs(other[k]))
            return NAN;
    return ratio;
}

/* In flat layers that go on for ever, any vertical line is an axis. In 3D the views only tell
 * the planner how far each load is. */
static bool is_flat(const aw_model *model)
{
    return aw_is_3d(model) ||
           (!model->mesh.file && !model->domain.regions.count && model->domain.side != AW_FIXED);
}

static aw_status place_load(aw_model *model, int index, aw_error *error)
{
    aw_load *load = &model->loads.items[index];
    double x = aw_or(load->x, 0), y = aw_or(load->y, 0);
    load->share = 1;
    load->centre = aw_load_is_on_curve(load) ? NAN : aw_or(load->r, 0);
    if (x == 0 && y == 0)
        return AW_OK;
    if (is_flat(model)) {
        model->off_axis = true;
        return AW_OK;
    }
    model->eccentric = load->eccentric = true;
    load->centre = hypot(x, y);
    load->bearing = atan2(y, x);
    return aw_validate_inside(model, AW_KEY("loads.%d", index),
                              aw_load_is_disk(load) ? "the load's rim" : "the load",
                              (aw_point){aw_load_span(load).high, load->z}, error);
}

static aw_status assign_groups(aw_model *model, aw_error *error)
{
    aw_load *loads = model->loads.items;
    model->axes = model->groups = 1;
    for (int i = 0; i < model->loads.count; i++) {
        AW_TRY(place_load(model, i, error));
        if (is_flat(model) && (aw_or(loads[i].x, 0) != aw_or(loads->x, 0) ||
                               aw_or(loads[i].y, 0) != aw_or(loads->y, 0)))
            model->axes = model->loads.count;
    }
    if (!aw_is_3d(model))
        for (int i = 1; i < model->axes; i++) {
            int k = 0;
            while (k < i && isnan(multiple_of(&loads[k], &loads[i])))
                k++;
            loads[i].share = k < i ? multiple_of(&loads[k], &loads[i]) : 1;
            loads[i].repeats = k < i;
            loads[i].group = k < i ? loads[k].group : model->groups++;
        }
    for (int group = 0; group < model->groups; group++)
        AW_APPEND(model->pool, model->modes, (aw_fourier_mode){.group = group});
    return AW_OK;
}

static aw_view view_of(const aw_station *station, const aw_load *load)
{
    aw_view view = {station->at, station->material, load->group, station->azimuth, load->share};
    double x = aw_or(load->x, 0), y = aw_or(load->y, 0), rounding = 1e-13 * hypot(x, y);
    if ((x == 0 && y == 0) || load->eccentric || station->at.r < 0)
        return view;
    x = station->at.r * cos(station->azimuth) - x;
    y = station->at.r * sin(station->azimuth) - y;
    x = fabs(x) > rounding ? x : 0;
    y = fabs(y) > rounding ? y : 0;
    view.at.r = hypot(x, y);
    view.azimuth = atan2(y, x);
    return view;
}

aw_status aw_axes_view(aw_model *model, aw_error *error)
{
    model->views = (__typeof__(model->views)){0};
    if (aw_has_plate(model)) {
        AW_APPEND(model->pool, model->stations,
                  (aw_station){"the plate", {0, model->loads.items->z}});
        model->stations.count--;
    }
    if (model->stations.count * model->axes > AW_MAX_VIEWS)
        return AW_REFUSE_AT(model, "receivers",
                            "%d receivers under %d loads pass the limit of %d pairs; remove some",
                            model->stations.count, model->axes, AW_MAX_VIEWS);
    for (int i = 0; i < model->stations.count * model->axes; i++) {
        const aw_station *station = &model->stations.items[i / model->axes];
        aw_view view = view_of(station, &model->loads.items[i % model->axes]);
        aw_phrase from = aw_phrase_of(", seen from loads.%d,", i % model->axes);
        AW_TRY(aw_validate_inside(
            model, AW_KEY("receivers.%d", station->receiver),
            AW_KEY("receiver '%s'%s", station->name, model->off_axis ? from.text : ""), view.at,
            error));
        for (int k = i % model->axes; k < model->loads.count; k += model->axes)
            aw_view_meet(&view, &model->loads.items[k]);
        AW_APPEND(model->pool, model->views, view);
    }
    return AW_OK;
}

aw_status aw_axes_settle(aw_model *model, aw_error *error)
{
    AW_TRY(assign_groups(model, error));
    return aw_axes_view(model, error);
}
