#include "case/axes.h"

#include "base/limits.h"
#include "case/validate_place.h"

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

static bool same_signal(const aw_signal *a, const aw_signal *b)
{
    return a->type == b->type && same_number(a->frequency, b->frequency) &&
           same_number(a->delay, b->delay) && same_number(a->duration, b->duration) &&
           same_number(a->rise, b->rise) && same_number(a->cycles, b->cycles) &&
           same_numbers(a->frequencies.items, b->frequencies.items, a->frequencies.count) &&
           a->times.count == b->times.count &&
           same_numbers(a->times.items, b->times.items, a->times.count) &&
           same_numbers(a->values, b->values, a->times.count);
}

/* Whether b is a multiple of a, apart from its axis. */
static bool stands_for(const aw_load *a, const aw_load *b)
{
    return !a->repeats && aw_load_size(a) != 0 && a->type == b->type &&
           same_number(a->radius, b->radius) && same_number(a->r, b->r) && a->z == b->z &&
           same_signal(&a->signal.shape, &b->signal.shape);
}

static aw_status check_flat(const aw_model *model, int index, aw_error *error)
{
    const char *what = model->mesh.file                 ? "mesh.file"
                       : model->domain.regions.count    ? "domain.regions"
                       : model->domain.side == AW_FIXED ? "a fixed side"
                                                        : NULL;
    if (what)
        return AW_REFUSE_AT(
            model, AW_KEY("loads.%d", index),
            "a load off the axis needs flat layers that go on for ever, and this case has %s; "
            "put the load on the axis, or remove that",
            what);
    return AW_OK;
}

static aw_status assign_sheets(aw_model *model, aw_error *error)
{
    aw_load *loads = model->loads.items;
    model->axes = model->sheets = 1;
    for (int i = 0; i < model->loads.count; i++) {
        double x = aw_or(loads[i].x, 0), y = aw_or(loads[i].y, 0);
        loads[i].share = 1;
        if (x != 0 || y != 0) {
            AW_TRY(check_flat(model, i, error));
            model->off_axis = true;
        }
        if (x != aw_or(loads->x, 0) || y != aw_or(loads->y, 0))
            model->axes = model->loads.count;
    }
    for (int i = 1; i < model->axes; i++) {
        int k = 0;
        while (k < i && !stands_for(&loads[k], &loads[i]))
            k++;
        loads[i].repeats = k < i;
        loads[i].sheet = k < i ? loads[k].sheet : model->sheets++;
        loads[i].share = k < i ? aw_load_size(&loads[i]) / aw_load_size(&loads[k]) : 1;
    }
    return AW_OK;
}

static aw_view view_of(const aw_station *station, const aw_load *load)
{
    aw_view view = {station->at, station->material, load->sheet, station->azimuth, load->share};
    double x = aw_or(load->x, 0), y = aw_or(load->y, 0), rounding = 1e-13 * hypot(x, y);
    if ((x == 0 && y == 0) || station->at.r < 0)
        return view;
    x = station->at.r * cos(station->azimuth) - x;
    y = station->at.r * sin(station->azimuth) - y;
    x = fabs(x) > rounding ? x : 0;
    y = fabs(y) > rounding ? y : 0;
    view.at.r = hypot(x, y);
    view.azimuth = atan2(y, x);
    return view;
}

aw_status aw_axes_settle(aw_model *model, aw_error *error)
{
    AW_TRY(assign_sheets(model, error));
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
        AW_APPEND(model->pool, model->views, view);
    }
    return AW_OK;
}
