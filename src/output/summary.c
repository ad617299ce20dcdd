#include "output/summary.h"

#include "base/buffer.h"
#include "case/keys.h"
#include "case/quantity.h"
#include "output/sketch.h"
#include "solve/solver.h"
#include "text/json.h"
#include "text/numbers.h"

#include <string.h>
#include <sys/resource.h>

static json_t *peaks_of(const aw_result *result)
{
    json_t *peaks = json_object();
    for (int c = 0; c < result->columns.count; c++) {
        double time = 0, value = aw_result_peak(result, c, &time);
        if (isnan(value) && result->columns.items[c].quantity >= AW_PHASE_SPEED)
            continue;
        json_object_set_new(peaks, result->columns.items[c].name,
                            json_pack("{s:o, s:f}", "value", aw_json_number(value + 0.0),
                                      result->first_column, time));
    }
    return peaks;
}

static json_t *warnings_of(const aw_result *result, bool codes)
{
    json_t *list = json_array();
    for (int i = 0; i < result->warnings.count; i++)
        json_array_append_new(list, aw_json_string(codes ? result->warnings.items[i].code
                                                         : result->warnings.items[i].text));
    return list;
}

static json_t *error_of(const aw_result *result, const aw_model *model)
{
    const aw_estimate *estimate = &result->estimate;
    if (!estimate->stations)
        return json_null();
    json_t *receivers = json_object();
    for (int i = 0; i < model->stations.count + (result->received < result->columns.count); i++)
        json_object_set_new(receivers, model->stations.items[i].name,
                            aw_json_number(estimate->stations[i]));
    return json_pack("{s:o, s:b, s:o}", "estimate", aw_json_number(aw_result_error(result, -1)),
                     "met", estimate->met, "receivers", receivers);
}

/* Of the receivers whose places were found. */
static json_t *positions_of(const aw_model *model)
{
    json_t *positions = json_object();
    for (const aw_station *s = model->stations.items;
         s < model->stations.items + model->stations.count; s++) {
        double at[3];
        aw_station_place(s, at);
        if (aw_receiver_seeks(&model->receivers.items[s->receiver]) >= 0)
            json_object_set_new(positions, s->name,
                                json_pack("{s:f, s:f, s:f}", "x", at[0], "y", at[1], "z", at[2]));
    }
    return positions;
}

/* What a plot needs to know of the model. */
static json_t *layout_of(const aw_model *model, const aw_mesh *mesh)
{
    json_t *stations = json_object(), *materials = json_array(), *loads = json_array();
    for (int i = 0; i < model->stations.count; i++) {
        const aw_station *s = &model->stations.items[i];
        json_object_set_new(
            stations, s->name,
            json_pack(
                "{s:f, s:f, s:f, s:f}", "r",
                model->axes > 1 || aw_is_3d(model) ? s->at.r : aw_station_view(model, i)->at.r, "z",
                s->at.z, "x", s->at.r * cos(s->azimuth), "y", s->at.r * sin(s->azimuth)));
    }
    for (int m = 0; m < model->materials.count; m++)
        json_array_append_new(materials, json_string(model->materials.items[m].name));
    for (int i = 0; i < model->loads.count; i++) {
        const aw_load *load = &model->loads.items[i];
        json_array_append_new(loads,
                              json_pack("{s:f, s:f, s:f, s:f, s:f}", "r", aw_or(load->r, 0), "z",
                                        aw_or(load->z, 0), "x", aw_or(load->x, 0), "y",
                                        aw_or(load->y, 0), "radius", aw_or(load->radius, 0)));
    }
    json_t *layout = json_pack(
        "{s:f, s:s, s:b, s:[f, f], s:[f, f], s:o, s:o, s:o}", "azimuth",
        aw_or(model->output.azimuth, 0), "geometry", aw_geometry_names[model->geometry], "mirrored",
        mesh->axis, "r", mesh->extent[0].low, mesh->extent[0].high, "z", mesh->extent[1].low,
        mesh->extent[1].high, "materials", materials, "loads", loads, "receivers", stations);
    json_object_update_new(layout, aw_sketch_of(model));
    json_object_set_new(layout, "speed", aw_json_number(model->speed));
    return layout;
}

static json_t *summary_of(const aw_result *result, const aw_run_facts *facts, double peak,
                          double final)
{
    const aw_model *model = facts->model;
    const aw_stepper_report work = facts->work;
    struct rusage usage = {0};
    getrusage(RUSAGE_SELF, &usage);
    json_t *scheme = !aw_is_timed(model)      ? json_string(aw_analysis_name(model))
                     : *facts->size.text      ? json_string("none")
                     : model->chosen.leapfrog ? json_string("leapfrog")
                     : model->time.scheme >= 0
                         ? json_string(aw_scheme_names[model->time.scheme])
                         : json_pack("{s:f, s:f, s:f}", "alpha", model->time.alpha, "beta",
                                     model->time.beta, "gamma", model->time.gamma);
    json_t *seconds =
        json_pack("{s:f, s:f, s:f, s:f, s:f, s:f, s:f}", "total", facts->total, "mesh", facts->mesh,
                  "assemble", facts->start - work.factor_seconds, "factor", work.factor_seconds,
                  "solve", work.solve_seconds, "steps", facts->steps, "check", facts->check);
    json_t *summary =
        json_pack("{s:s, s:s, s:s, s:f, s:I, s:i, s:i, s:i, s:f, s:o, s:b}", "version", AW_VERSION,
                  "title", model->title ? model->title : "", "fingerprint", facts->fingerprint,
                  "tolerance", model->tolerance, "unknowns", (json_int_t)work.unknowns, "elements",
                  facts->grid->cell_count, "order", facts->order, "steps", facts->step_count,
                  "step", aw_or(model->time.step, 0), "scheme", scheme, "dispersion_correction",
                  model->time.dispersion_correction > 0);
    json_object_update_new(summary,
                           json_pack("{s:s, s:o, s:i}", "analysis", aw_analysis_name(model),
                                     "error", error_of(result, model), "solves", facts->solves));
    json_t *orders = json_array();
    for (int k = 0; k < model->orders.count || (!k && !aw_is_3d(model)); k++)
        json_array_append_new(orders,
                              json_integer(model->orders.count ? model->orders.items[k] : 0));
    json_object_set_new(summary, "orders", orders);
    json_object_set_new(summary, "given", aw_json_of_node(model->root));
    json_object_set_new(summary, "positions", positions_of(model));
    json_object_set_new(summary, "method", json_string(aw_method_names[model->method]));
    json_object_update_new(
        summary,
        json_pack("{s:s, s:i, s:b, s:I, s:i, s:I, s:o}", "solver", work.solver, "factorizations",
                  facts->factorizations, "analysis_reused", work.analysis_reused, "factor_entries",
                  (json_int_t)work.factor_entries, "processes", facts->processes, "peak_memory",
                  (json_int_t)usage.ru_maxrss * 1024, "seconds", seconds));
    json_object_update_new(summary,
                           json_pack("{s:{s:o, s:o}, s:o, s:o, s:o, s:o}", "energy", "peak",
                                     aw_json_number(peak), "final", aw_json_number(final), "peaks",
                                     peaks_of(result), "warnings", warnings_of(result, false),
                                     "warning_codes", warnings_of(result, true), "model",
                                     layout_of(model, facts->grid)));
    return summary;
}

/* A complex value has one line, with its largest amplitude. */
static void report_peak(const aw_result *result, int column, bool timed, aw_buffer *text)
{
    double time = 0, value = aw_result_peak(result, column, &time);
    const char *unit = aw_quantity_kind_of(result->columns.items[column].quantity).unit,
               *name = result->columns.items[column].name;
    if (column && aw_result_is_complex(result, column - 1))
        return;
    bool swings = aw_result_is_complex(result, column);
    for (int row = 0; row < result->rows && swings; row++) {
        double size = hypot(aw_result_history(result, column)[row],
                            aw_result_history(result, column + 1)[row]);
        time = !row || size > value ? result->times[row] : time;
        value = row ? fmax(value, size) : size;
    }
    aw_phrase shown = aw_prefixed(value + 0.0, *unit ? unit : "m/m");
    aw_buffer_column(
        text, swings ? AW_KEY("%.*s", (int)(strlen(name) - strlen(".real")), name) : name, 22);
    if (timed)
        aw_buffer_column(text, shown.text, 14);
    aw_buffer_print(text, "%s\n", timed ? aw_prefixed(time, swings ? "Hz" : "s").text : shown.text);
}

/* A long list is cut short, and ends with the largest of each quantity. */
static void report_peaks(const aw_result *result, bool timed, aw_buffer *text)
{
    enum { MOST_LINES = 40 };
    int count = result->columns.count;
    if (count)
        aw_buffer_print(text, "\n%-24s%s\n", "column", timed ? "peak            at" : "value");
    for (int c = 0; c < count && c < MOST_LINES; c++)
        report_peak(result, c, timed, text);
    if (count <= MOST_LINES)
        return;
    aw_buffer_print(text, "and %d more in summary.json\n\nthe largest of each quantity\n",
                    count - MOST_LINES);
    for (int quantity = 0; quantity < AW_ALL_QUANTITIES; quantity++) {
        int largest = -1;
        double peak = -1;
        for (int c = 0; c < count; c++)
            if (result->columns.items[c].quantity == quantity &&
                fabs(aw_result_peak(result, c, NULL)) > peak) {
                largest = c;
                peak = fabs(aw_result_peak(result, c, NULL));
            }
        if (largest >= 0)
            report_peak(result, largest, timed, text);
    }
}

/* The first and the last point of each of the first modes. */
static void report_modes(const aw_result *result, aw_buffer *text)
{
    enum { MOST_LINES = 20 };
    for (int c = 0; c < result->columns.count && c < MOST_LINES * AW_OF_A_MODE; c += AW_OF_A_MODE) {
        const double *speeds = aw_result_history(result, c);
        const char *name = result->columns.items[c].name;
        int first = 0, last = result->rows - 1;
        while (first <= last && isnan(speeds[first]))
            first++;
        while (last > first && isnan(speeds[last]))
            last--;
        if (first <= last)
            aw_buffer_print(text, "%-14.*s%.5g m/s at %.5g Hz, to %.5g m/s at %.5g Hz\n",
                            (int)strcspn(name, "."), name, speeds[first], result->times[first],
                            speeds[last], result->times[last]);
    }
}

aw_status aw_result_summarise(aw_result *result, const aw_run_facts *facts, aw_error *error)
{
    const aw_model *model = facts->model;
    const double *total = aw_result_energy(result, AW_TOTAL);
    double peak = total ? 0 : NAN, final = total ? total[result->rows - 1] : NAN;
    if (total)
        for (int row = 0; row < result->rows; row++)
            peak = fmax(peak, total[row]);
    AW_TRY(aw_json_text(&result->pool, summary_of(result, facts, peak, final), &result->summary,
                        error));

    AW_BUFFER(text);
    const aw_phrase meshed = aw_phrase_of(
        "%lld unknowns of order %d, %s", (long long)facts->work.unknowns, facts->order,
        facts->step_count ? AW_KEY("%d steps", facts->step_count) : aw_analysis_name(model));
    aw_buffer_print(&text, "%s%s%s, %.3g s\n", model->title ? model->title : "",
                    model->title ? "\n" : "", *facts->size.text ? facts->size.text : meshed.text,
                    facts->total);
    if (result->estimate.stations)
        aw_buffer_print(
            &text, "estimated error %s at %s, %s the tolerance of %g%%, from %d solves\n",
            aw_percent(aw_result_error(result, -1)).text,
            model->stations.items[result->estimate.worst].name,
            result->estimate.met ? "within" : "NOT within", 100 * model->tolerance, facts->solves);
    else if (model->analysis != AW_MODES)
        aw_buffer_print(&text, "the error was not measured\n");
    if (model->analysis == AW_MODES)
        report_modes(result, &text);
    else
        report_peaks(result, result->rows > 1 || model->hertz.count, &text);
    for (const aw_station *s = model->stations.items;
         s < model->stations.items + model->stations.count; s++)
        if (aw_receiver_seeks(&model->receivers.items[s->receiver]) >= 0)
            aw_buffer_print(&text, "%s stands at x = %.3f m, y = %.3f m\n", s->name,
                            s->at.r * cos(s->azimuth), s->at.r * sin(s->azimuth));
    const char *joules = !aw_is_plane(model) ? "J" : "J/m";
    if (total && aw_is_static(model))
        aw_buffer_print(&text, "\nstrain energy: %s\n", aw_prefixed(peak, joules).text);
    else if (total)
        aw_buffer_print(&text, "\nenergy: peak %s, final %s\n", aw_prefixed(peak, joules).text,
                        aw_prefixed(final, joules).text);
    return aw_buffer_keep(&text, &result->pool, &result->report, error);
}
