#include "study/fit_curve.h"

#include "study/handles.h"
#include "text/csv.h"
#include "text/numbers.h"
#include "text/words.h"

#include <stdlib.h>

static aw_status label(const aw_case *subject, const char *path, aw_dispersion_point *point,
                       aw_error *error)
{
    const char *wave = aw_case_get_text(subject, "modes.waves.0"),
               *order = aw_case_get_text(subject, "orders.0");
    if ((point->wave == AW_ANY_WAVE && aw_case_has(subject, "modes.waves.1")) ||
        (point->order < 0 && aw_case_has(subject, "orders.1")))
        return AW_REFUSE("%s:1: the curve does not say which of the case's waves or orders it is; "
                         "leave one in the case, or add the columns wave and order",
                         path);
    if (point->wave == AW_ANY_WAVE)
        point->wave = aw_case_has(subject, "domain.regions.0") ? AW_BOREHOLE
                      : wave && aw_same_word(wave, "love")     ? AW_LOVE
                                                               : AW_RAYLEIGH;
    if (point->order < 0)
        point->order = order ? (int)strtol(order, NULL, 10) : 0;
    return AW_OK;
}

static aw_status set_frequencies(const aw_fit_data *data, aw_case *subject, aw_error *error)
{
    AW_SCRATCH(scratch);
    AW_BUFFER(text);
    aw_numbers hertz = {0};
    for (int i = 0; i < data->rows; i++)
        AW_APPEND(&scratch, hertz, data->times[i]);
    aw_numbers_sort(&hertz);
    for (int i = 0; i < hertz.count; i++)
        if (!i || hertz.items[i] > hertz.items[i - 1])
            aw_buffer_print(&text, "%c%.17g", i ? ',' : '[', hertz.items[i]);
    aw_buffer_print(&text, "]");
    return text.failed ? AW_OUT_OF_MEMORY : aw_case_set(subject, "frequencies", text.text, error);
}

/* Each point counts by its relative misfit: over its own range, if all have one. */
static aw_status weigh(aw_pool *pool, aw_fit_data *data, aw_error *error)
{
    static const double narrowest = 1e-4;
    double mean = 0, speed = 0;
    AW_NEW(pool, data->shares, data->rows);
    AW_NEW(pool, data->weights, 1);
    for (int i = 0; i < data->rows; i++) {
        data->shares[i] = 1 / (log(data->points[i].high / data->points[i].low) + narrowest);
        mean += data->shares[i] / data->rows;
        speed += data->values[i] / data->rows;
    }
    for (int i = 0; i < data->rows; i++)
        data->shares[i] = mean > 0 ? data->shares[i] / mean : 1;
    *data->weights = 1 / speed;
    return AW_OK;
}

aw_status aw_fit_curve_read(aw_pool *pool, const aw_fit_options *how, aw_case *subject,
                            aw_fit_data *out, aw_error *error)
{
    aw_dispersion_point *points = NULL;
    int count = 0;
    if (how->drift || how->lag || how->time_column || how->time_unit || how->scale)
        return AW_REFUSE(
            "--drift, --lag, --scale, --time-column and --time-unit mean nothing for a "
            "dispersion curve; remove them, and give its units with --columns");
    AW_TRY(aw_dispersion_read(how->data, how->columns, how->block, &points, &count, error));
    AW_TRY(aw_pool_adopt(pool, free, points, error));
    *out =
        (aw_fit_data){.rows = count, .size = count, .first_column = "frequency", .points = points};
    AW_APPEND(pool, out->names, "phase_speed");
    AW_NEW(pool, out->times, count);
    AW_NEW(pool, out->values, count);
    for (int i = 0; i < count; i++) {
        AW_TRY(label(subject, how->data, &points[i], error));
        out->times[i] = points[i].frequency = aw_rounded(points[i].frequency, 9);
        out->values[i] = points[i].speed;
    }
    AW_TRY(weigh(pool, out, error));
    return set_frequencies(out, subject, error);
}

aw_status aw_fit_curve_trim(const aw_fit_data *data, aw_case *subject, aw_error *error)
{
    int highest = 0;
    for (int i = 0; i < data->rows; i++)
        highest = data->points[i].mode > highest ? data->points[i].mode : highest;
    return aw_case_set_number(subject, "modes.count", highest + 1, error);
}

aw_status aw_fit_curve_check(const aw_fit_data *data, const aw_plan *plan, const char *path,
                             aw_error *error)
{
    bool trapped = false;
    for (const aw_dispersion_point *p = data->points; p < data->points + data->rows; p++)
        if (isnan(aw_plan_phase_speed(plan, p, &trapped)))
            return AW_REFUSE(
                "%s: the curve has a %s wave of order %d, and the case has not; add it "
                "to modes.waves or to orders, or remove those points",
                path, aw_wave_name(p->wave), p->order);
    return AW_OK;
}

int aw_fit_curve_residuals(const aw_fit_data *data, const aw_result *result, double *residuals)
{
    int leaking = 0;
    for (int i = 0; i < data->rows; i++) {
        bool trapped = false;
        double speed = aw_plan_phase_speed(aw_result_plan(result), &data->points[i], &trapped);
        if (residuals)
            residuals[i] = data->shares[i] * log(speed / data->values[i]);
        leaking += !trapped;
    }
    return leaking;
}

void aw_fit_curve_print(const aw_fit_data *data, aw_buffer *text)
{
    aw_buffer_print(text, "wave,order,mode,frequency,phase_speed,low,high");
    for (const aw_dispersion_point *p = data->points; p < data->points + data->rows; p++) {
        const double values[] = {p->frequency, p->speed, p->low, p->high};
        aw_buffer_print(text, "\n%s,%d,%d", aw_wave_name(p->wave), p->order, p->mode);
        for (int k = 0; k < AW_COUNT(values); k++)
            aw_buffer_next_number(text, values[k]);
    }
}
