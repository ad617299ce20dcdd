#include "study/fit_report.h"

#include "base/lapack.h"
#include "base/limits.h"
#include "text/csv.h"
#include "text/json.h"

#include <math.h>

enum { MOST = AW_MAX_FREE_KEYS };

/* (JᵀJ)⁻¹. A direction that the data does not feel gets a huge variance rather than none. */
static void invert_normal_matrix(const aw_fit_outcome *fit, double inverse[MOST][MOST])
{
    int n = fit->count, size = fit->data->size, stride = MOST, room = 64 * MOST, info = 0;
    double vectors[MOST][MOST] = {{0}}, values[MOST], work[64 * MOST];
    for (int j = 0; j < n; j++)
        for (int k = 0; k < n; k++)
            for (int i = 0; i < size; i++)
                vectors[j][k] +=
                    fit->jacobian[(size_t)j * size + i] * fit->jacobian[(size_t)k * size + i];
    aw_dsyev("V", "U", &n, vectors[0], &stride, values, work, &room, &info, 1, 1);
    for (int j = 0; j < n; j++)
        for (int k = 0; k < n; k++) {
            inverse[j][k] = info ? INFINITY : 0;
            for (int e = 0; e < n; e++)
                inverse[j][k] += vectors[e][j] * vectors[e][k] /
                                 fmax(values[e], fmax(1e-14 * values[n - 1], 1e-100));
        }
}

static aw_status judge(aw_pool *pool, const aw_fit_outcome *fit, double inverse[MOST][MOST],
                       double variance, aw_texts *warnings, aw_error *error)
{
    for (int j = 0; j < fit->count; j++) {
        const aw_free_key *u = &fit->unknowns[j];
        double near = fmin(2e-3, 0.01 * (u->high - u->low));
        if (u->y < u->low + near || u->y > u->high - near)
            AW_TRY(aw_texts_add(pool, warnings, error,
                                "%s sits on its %s bound, so its value and its standard error mean "
                                "little; widen the bounds, or check the model",
                                u->key, u->y < u->low + near ? "lower" : "upper"));
        /* Even exact data is matched only as well as the model is solved. */
        if (fmax(variance, 1e-8) * inverse[j][j] > 0.25)
            AW_TRY(aw_texts_add(
                pool, warnings, error,
                "the data cannot determine %s; fix it, or add receivers that feel it", u->key));
        for (int k = 0; k < j; k++) {
            double correlation = inverse[j][k] / sqrt(inverse[j][j] * inverse[k][k]);
            if (fabs(correlation) > 0.998)
                AW_TRY(aw_texts_add(pool, warnings, error,
                                    "the data cannot tell %s and %s apart (their correlation is "
                                    "%.4f); fix one of them",
                                    fit->unknowns[k].key, u->key, correlation));
        }
    }
    return AW_OK;
}

static aw_status stage_data(const aw_fit_data *data, aw_folder *folder, aw_error *error)
{
    AW_BUFFER(text);
    aw_buffer_print(&text, "time");
    for (int c = 0; c < data->names.count; c++) {
        aw_buffer_print(&text, ",");
        aw_buffer_cell(&text, data->names.items[c]);
    }
    for (int row = 0; row < data->rows; row++) {
        aw_buffer_print(&text, "\n%.12g", data->times[row]);
        for (int c = 0; c < data->names.count; c++)
            aw_buffer_print(&text, ",%.12g", data->values[c * data->rows + row] + 0.0);
    }
    aw_buffer_print(&text, "\n");
    return text.failed ? AW_OUT_OF_MEMORY : aw_folder_put(folder, "data.csv", text.text, error);
}

aw_status aw_fit_report(aw_pool *pool, const aw_fit_outcome *fit, aw_texts *warnings,
                        aw_folder *folder, aw_buffer *report, aw_error *error)
{
    const aw_fit_data *data = fit->data;
    double inverse[MOST][MOST], variance = 0, misfit = aw_fit_misfit(data, fit->residuals, -1);
    invert_normal_matrix(fit, inverse);
    for (int i = 0; i < data->size; i++)
        variance += fit->residuals[i] * fit->residuals[i] / fmax(data->size - fit->count, 1);
    AW_TRY(judge(pool, fit, inverse, variance, warnings, error));

    json_t *parameters = json_object(), *columns = json_object();
    aw_buffer_print(report, "%s after %d runs, with a misfit of %.3g%%; values are in SI\n\n",
                    fit->converged ? "converged" : "NOT converged", fit->runs, 100 * misfit);
    for (int j = 0; j < fit->count; j++) {
        const aw_free_key *u = &fit->unknowns[j];
        double value = aw_free_key_value(u, u->y);
        double spread = sqrt(variance * inverse[j][j]) * (u->logarithmic ? value : u->width);
        json_object_set_new(parameters, u->key,
                            json_pack("{s:o, s:o}", "value", aw_json_number(value),
                                      "standard_error", aw_json_number(spread)));
        aw_buffer_print(report, "%-36s %-12.6g ± %.2g\n", u->key, value, spread);
    }
    aw_buffer_print(report, "\n");
    for (int c = 0; c < data->names.count; c++) {
        double own = aw_fit_misfit(data, fit->residuals, c);
        json_object_set_new(columns, data->names.items[c], aw_json_number(own));
        if (isfinite(own))
            aw_buffer_print(report, "%-22s misfit %.3g%%\n", data->names.items[c], 100 * own);
    }
    const char *text = NULL;
    AW_TRY(aw_json_text(pool,
                        json_pack("{s:o, s:o, s:i, s:b, s:o, s:o}", "parameters", parameters,
                                  "misfit", aw_json_number(misfit), "runs", fit->runs, "converged",
                                  fit->converged, "columns", columns, "warnings",
                                  aw_json_texts(warnings)),
                        &text, error));
    if (!folder)
        return AW_OK;
    AW_TRY(stage_data(data, folder, error));
    return aw_folder_put(folder, "fit.json", text, error);
}
