#include "study/fit_report.h"

#include "study/fit_curve.h"
#include "text/csv.h"
#include "text/json.h"
#include "text/numbers.h"

#include <math.h>

static aw_status judge(aw_pool *pool, const aw_fit_outcome *fit, aw_texts *warnings,
                       aw_error *error)
{
    aw_key_matrix inverse;
    aw_normal_inverse(fit->search, &inverse);
    if (isnan(fit->ranges->low))
        AW_TRY(aw_texts_add(
            pool, warnings, error,
            "the fit %s, so its values have no ranges, and may be far from the "
            "truth; start from other values, or check the model and the data's scale",
            fit->converged ? "leaves most of the data unexplained" : "has not converged"));
    for (int j = 0; j < fit->search->count; j++) {
        const aw_free_key *u = &fit->search->keys[j];
        const aw_fit_range *range = &fit->ranges[j];
        if (aw_free_key_bound(u))
            AW_TRY(aw_texts_add(pool, warnings, error,
                                "%s sits on its %s bound, so its value and its range mean "
                                "little; widen the bounds, or check the model",
                                u->key, aw_free_key_bound(u)));
        else if (!range->determined && !isnan(range->low))
            AW_TRY(aw_texts_add(pool, warnings, error,
                                "the data cannot determine %s, which may be anywhere from %s to "
                                "%s; fix it, or add receivers that feel it",
                                u->key, aw_free_key_text(u, aw_free_key_value(u, range->low)).text,
                                aw_free_key_text(u, aw_free_key_value(u, range->high)).text));
        for (int k = 0; k < j; k++) {
            double correlation = inverse.at[j][k] / sqrt(inverse.at[j][j] * inverse.at[k][k]);
            if (fabs(correlation) > 0.998)
                AW_TRY(aw_texts_add(pool, warnings, error,
                                    "the data cannot tell %s and %s apart (their correlation is "
                                    "%.4f); fix one of them",
                                    fit->search->keys[k].key, u->key, correlation));
        }
    }
    if (fabs(fit->nuisance->lag) > 0.99 * fit->data->most_lag)
        return aw_texts_add(
            pool, warnings, error,
            "the lag sits on its limit, a tenth of the duration; shift the data's times");
    return AW_OK;
}

/* Without the lag and the baselines, so that it lies over the result. */
static void print_histories(const aw_fit_outcome *fit, aw_buffer *text)
{
    const aw_fit_data *data = fit->data;
    aw_buffer_print(text, "%s", data->first_column);
    for (int c = 0; c < data->names.count; c++) {
        aw_buffer_print(text, ",");
        aw_buffer_cell(text, data->names.items[c]);
    }
    for (int row = 0; row < data->rows; row++) {
        aw_buffer_print(text, "\n%.12g", data->times[row] - fit->nuisance->lag);
        for (int c = 0; c < data->names.count; c++) {
            const double *line = fit->nuisance->baselines[c];
            aw_buffer_next_number(text, data->values[c * data->rows + row] - line[0] -
                                            line[1] * data->times[row]);
        }
    }
}

static aw_status stage_data(const aw_fit_outcome *fit, aw_folder *folder, aw_error *error)
{
    AW_BUFFER(text);
    if (fit->data->points)
        aw_fit_curve_print(fit->data, &text);
    else
        print_histories(fit, &text);
    aw_buffer_print(&text, "\n");
    return text.failed ? AW_OUT_OF_MEMORY : aw_folder_put(folder, "data.csv", text.text, error);
}

static json_t *report_keys(const aw_fit_outcome *fit, aw_buffer *report)
{
    json_t *parameters = json_object();
    aw_buffer_print(report, "%-36s %-14s %-12s 95%% range\n", "key", "in SI", "value");
    for (int j = 0; j < fit->search->count; j++) {
        const aw_free_key *u = &fit->search->keys[j];
        const aw_fit_range *range = &fit->ranges[j];
        double value = aw_free_key_value(u, u->y), low = aw_free_key_value(u, range->low),
               high = aw_free_key_value(u, range->high);
        json_object_set_new(
            parameters, u->key,
            json_pack("{s:o, s:o, s:o, s:o, s:b}", "value", aw_json_number(value), "standard_error",
                      aw_json_number(range->standard_error * (u->logarithmic ? value : u->width)),
                      "low", aw_json_number(low), "high", aw_json_number(high), "determined",
                      range->determined));
        aw_buffer_column(report, u->key, 35);
        aw_buffer_print(report, fabs(value) < 1e6 ? "%-14.6g " : "%-14.0f ", aw_rounded(value, 6));
        aw_buffer_column(report, aw_free_key_text(u, value).text, 11);
        if (isnan(low))
            aw_buffer_print(report, "none\n");
        else
            aw_buffer_print(report, "%s to %s%s\n", aw_free_key_text(u, low).text,
                            aw_free_key_text(u, high).text,
                            range->determined ? "" : ", poorly determined");
    }
    if (fit->data->most_lag > 0)
        aw_buffer_print(report, "the data lags the model by %s\n",
                        aw_prefixed(fit->nuisance->lag, "s").text);
    return parameters;
}

aw_status aw_fit_report(aw_pool *pool, const aw_fit_outcome *fit, aw_texts *warnings,
                        aw_folder *folder, aw_buffer *report, aw_error *error)
{
    const aw_fit_data *data = fit->data;
    double misfit = aw_fit_misfit(data, fit->search->residuals, -1);
    AW_TRY(judge(pool, fit, warnings, error));
    aw_buffer_print(report, "%s after %d runs, with a misfit of %.3g%%\n\n",
                    fit->converged ? "converged" : "NOT converged", fit->runs, 100 * misfit);
    json_t *parameters = report_keys(fit, report), *columns = json_object(),
           *drift = data->drift ? json_object() : json_null();
    aw_buffer_print(report, "\n");
    for (int c = 0; c < data->names.count; c++) {
        const double own = aw_fit_misfit(data, fit->search->residuals, c),
                     *line = fit->nuisance->baselines[c];
        json_object_set_new(columns, data->names.items[c], aw_json_number(own));
        if (data->drift)
            json_object_set_new(drift, data->names.items[c],
                                json_pack("{s:o, s:o}", "offset", aw_json_number(line[0]), "rate",
                                          aw_json_number(line[1])));
        if (isfinite(own))
            aw_buffer_print(report, "%-22s misfit %.3g%%\n", data->names.items[c], 100 * own);
    }
    const char *text = NULL;
    AW_TRY(aw_json_text(pool,
                        json_pack("{s:o, s:o, s:i, s:b, s:o, s:o, s:o, s:o}", "parameters",
                                  parameters, "misfit", aw_json_number(misfit), "runs", fit->runs,
                                  "converged", fit->converged, "columns", columns, "lag",
                                  aw_json_number(data->most_lag > 0 ? fit->nuisance->lag : NAN),
                                  "drift", drift, "warnings", aw_json_texts(warnings)),
                        &text, error));
    if (!folder)
        return AW_OK;
    AW_TRY(stage_data(fit, folder, error));
    return aw_folder_put(folder, "fit.json", text, error);
}
