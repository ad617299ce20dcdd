#include "study/log_station.h"

#include "study/handles.h"
#include "text/csv.h"
#include "text/numbers.h"

#include <string.h>

/* A slowness is far less sensitive than a whole history, so the solves start very coarse. Each has
 * a tolerance for its histories, and ground around the tool, in compressional wavelengths. */
static const struct {
    double tolerance, margin;
} levels[] = {{0.2, 0.6}, {0.05, 1}, {0.01, 1.6}, {2e-3, 2.5}, {4e-4, 4}};

/* Without a mesh the error is spread over the record, and so lies on the weak first wave too. */
static const double meshless_share = 0.01;

static aw_status shift(aw_case *subject, const char *key, double by, aw_error *error)
{
    const char *text = aw_case_get_text(subject, key);
    double z = 0;
    if (!text)
        return AW_OK;
    AW_TRY(aw_quantity_read(text, "m", &z, error));
    return aw_case_set_number(subject, key, aw_rounded(z + by, 13), error);
}

static aw_status shift_item(aw_case *subject, const char *item, double by, aw_error *error)
{
    static const char *const ends[] = {"", ".from", ".to"};
    if (!aw_case_has(subject, aw_phrase_of("%s.z", item).text))
        return AW_REFUSE("log moves each load and receiver by its z, and %s has none; give it",
                         item);
    for (int k = 0; k < AW_COUNT(ends); k++)
        AW_TRY(shift(subject, aw_phrase_of("%s.z%s", item, ends[k]).text, by, error));
    bool listed = !aw_case_get_text(subject, aw_phrase_of("%s.z", item).text);
    for (int k = 0; listed && aw_case_has(subject, aw_phrase_of("%s.z.%d", item, k).text); k++)
        AW_TRY(shift(subject, aw_phrase_of("%s.z.%d", item, k).text, by, error));
    return AW_OK;
}

aw_status aw_log_case_at(aw_pool *pool, const aw_logger *logger, double depth, aw_case **out,
                         aw_tool *tool, aw_error *error)
{
    static const char *const lists[] = {"loads", "receivers"};
    AW_TRY(aw_owned_case(pool, logger->base, out, error));
    for (int k = 0; k < AW_COUNT(lists); k++)
        for (int i = 0; aw_case_has(*out, aw_phrase_of("%s.%d", lists[k], i).text); i++)
            AW_TRY(shift_item(*out, aw_phrase_of("%s.%d", lists[k], i).text,
                              logger->tool.middle - depth, error));
    return aw_case_tool(*out, tool, error);
}

static aw_status set_level(aw_case *subject, const aw_tool *tool, int level, aw_error *error)
{
    const char *method = aw_case_get_text(subject, "method");
    bool meshless = tool->uniform && (!method || strcasecmp(method, "wavenumber") == 0);
    double margin = levels[level].margin * tool->wavelength,
           along = fmin(margin, levels[level].margin * (tool->bottom - tool->top) / 4),
           bottom = aw_case_has(subject, "domain.layers") ? tool->deepest : INFINITY;
    AW_TRY(aw_case_set_number(subject, "tolerance",
                              levels[level].tolerance * (meshless ? meshless_share : 1), error));
    if (meshless)
        return AW_OK;
    AW_TRY(
        aw_case_set_number(subject, "domain.radius", aw_rounded(tool->radius + margin, 3), error));
    return aw_case_set(subject, "domain.z",
                       aw_phrase_of("[%.12g, %.12g]", -fmin(tool->bottom + along, bottom),
                                    fmin(along - tool->top, 0))
                           .text,
                       error);
}

static void print_traces(const aw_result *result, aw_buffer *text)
{
    aw_buffer_free(text);
    *text = (aw_buffer){0};
    aw_buffer_print(text, "time");
    for (int c = 0; c < aw_result_column_count(result); c++) {
        aw_buffer_print(text, ",");
        aw_buffer_cell(text, aw_result_column_name(result, c));
    }
    for (int row = 0; row < aw_result_row_count(result); row++) {
        aw_buffer_print(text, "\n%.12g", aw_result_times(result)[row]);
        for (int c = 0; c < aw_result_column_count(result); c++)
            aw_buffer_print(text, ",%.7g", aw_result_history(result, c)[row]);
    }
    aw_buffer_print(text, "\n");
}

/* The picks judge for themselves whether the record is long enough. */
static aw_status solve(aw_session *session, const aw_case *subject, const aw_options *options,
                       aw_log_station *out, aw_buffer *traces, aw_error *error)
{
    aw_result *result = NULL;
    AW_TRY(aw_run(session, subject, options, &result, error));
    *out = (aw_log_station){.amplitude = NAN, .amplitude_error = NAN, .error = NAN};
    for (int c = aw_result_column_count(result) - 1; c >= 0; c--)
        if (strcmp(strrchr(aw_result_column_name(result, c), '.'), ".p") == 0)
            out->amplitude = fabs(aw_result_peak(result, c, NULL));
    for (int i = aw_result_warning_count(result) - 1; i >= 0; i--)
        if (strcmp(aw_result_warning_code(result, i), "ends-early") != 0)
            aw_print(out->message, sizeof out->message, "%s", aw_result_warning(result, i));
    print_traces(result, traces);
    aw_status status = aw_result_arrivals(session, result, out->arrivals, error);
    aw_result_destroy(result);
    return status;
}

/* Returns whether all the picks have settled. One that only the coarser solve has needs no more. */
static bool compare(const aw_logger *logger, const aw_log_station *coarser, aw_log_station *out)
{
    bool settled = true;
    out->amplitude_error = fabs(coarser->amplitude / out->amplitude - 1);
    out->error = logger->windowed ? out->amplitude_error : NAN;
    for (int k = 0; k < AW_ARRIVALS; k++) {
        double own = out->arrivals[k].slowness, other = coarser->arrivals[k].slowness;
        settled = settled && isnan(own) == isnan(other);
        out->error = fmax(out->error, fabs(other / own - 1));
    }
    return settled && !(out->error > logger->tolerance);
}

aw_status aw_log_station_solve(const aw_logger *logger, aw_session *session, aw_case *subject,
                               const aw_tool *tool, const aw_options *options, aw_log_station *out,
                               aw_buffer *traces, aw_error *error)
{
    static const double leeway = 10; /* of the first solve's tolerance over that of the picks */
    int first = 0;
    while (first + 3 < AW_COUNT(levels) &&
           levels[first + 1].tolerance >= leeway * logger->tolerance)
        first++;
    aw_log_station coarser = {0};
    for (int level = first + !logger->tool.checked; level < AW_COUNT(levels); level++) {
        coarser = *out;
        AW_TRY(set_level(subject, tool, level, error));
        AW_TRY(solve(session, subject, options, out, traces, error));
        if (!logger->tool.checked || (level > first && compare(logger, &coarser, out)))
            return AW_OK;
    }
    for (int k = 0; k < AW_ARRIVALS; k++)
        if (isnan(coarser.arrivals[k].slowness))
            out->arrivals[k].slowness = out->arrivals[k].time = NAN;
    if (out->error > logger->tolerance)
        aw_print(out->message, sizeof out->message,
                 "the picks still change by %s in the finest solve, which is above the tolerance",
                 aw_percent(out->error).text);
    return AW_OK;
}
