#include "study/verify.h"

#include "base/json.h"
#include "plan/describe.h"

void aw_announce_reference(const aw_errand *errand, const char *what, aw_cost cost)
{
    AW_BUFFER(text);
    aw_buffer_print(&text, "%s will cost ", what);
    aw_describe_cost(cost, &text);
    if (!text.failed)
        aw_errand_note(errand, text.text);
}

/* The relative L2 misfit of a station's worst kind of quantity, all components together. */
static double misfit_of(const aw_comparison *comparison, int first, int *end)
{
    const aw_result *result = comparison->trial->result;
    const aw_column *columns = result->columns.items;
    double worst = 0;
    for (*end = first;
         *end < result->columns.count && columns[*end].station == columns[first].station;)
        ++*end;
    for (int kind = first; kind < *end; kind++) {
        double wrong = 0, size = 0;
        for (int c = first; c < *end; c++) {
            const double *own = aw_result_history(result, c),
                         *other = aw_result_history(comparison->reference->result, c);
            bool alike = aw_quantities_alike(columns[c].quantity, columns[kind].quantity);
            for (int row = 0; alike && row < result->rows; row++) {
                wrong += pow(own[row] - other[row], 2);
                size += pow(other[row], 2);
            }
        }
        worst = fmax(worst, size > 0 ? sqrt(wrong / size) : 0);
    }
    return worst;
}

static aw_status report(aw_comparison *c, aw_reference against, aw_error *error)
{
    static const char *const names[] = {"norm", "reference_norm", "error_percent"};
    aw_result *result = c->trial->result;
    const aw_model *model = c->trial->plan->model;
    double peak = 0, worst = 0, *percent = c->norms + 2 * c->count;
    for (int i = 0; i < c->count; i++)
        peak = fmax(peak, c->norms[c->count + i]);
    for (int i = 0; i < c->count; i++) {
        percent[i] = peak > 0 ? 100 * percent[i] / peak : 0;
        worst = fmax(worst, percent[i]);
    }
    const char *kind = against == AW_AGAINST_ENLARGED ? "enlarged" : "refined", *json = NULL;
    long unknowns = c->reference->solver->unknowns;
    AW_BUFFER(text);
    aw_buffer_print(&text, "%s\nagainst the %s run of %ld unknowns: largest e(t) %.3g%%\n",
                    result->report, kind, unknowns, worst);
    json_t *receivers = json_object();
    for (int first = 0, end = 0; first < result->columns.count; first = end) {
        const char *name = model->stations.items[result->columns.items[first].station].name;
        double misfit = misfit_of(c, first, &end);
        json_object_set_new(receivers, name, aw_json_number(misfit));
        aw_buffer_print(&text, "  %-22s misfit %.3g%%%s\n", name, 100 * misfit,
                        misfit > model->tolerance ? ", above the tolerance" : "");
    }
    AW_TRY(aw_json_text(&result->pool,
                        json_pack("{s:s, s:I, s:o, s:o}", "against", kind, "reference_unknowns",
                                  (json_int_t)unknowns, "max_error_percent", aw_json_number(worst),
                                  "receivers", receivers),
                        &json, error));
    AW_TRY(aw_buffer_keep(&text, &result->pool, &result->report, error));
    aw_folder *folder = c->trial->errand->folder;
    if (!folder)
        return AW_OK;
    AW_TRY(aw_result_stage_table(folder, "error.csv", c->times, c->count, names, AW_COUNT(names),
                                 c->norms, error));
    AW_TRY(aw_result_stage_histories(folder, "reference.csv", c->reference->result, error));
    return aw_folder_put(folder, "verify.json", json, error);
}

aw_status aw_verify(aw_session *session, const aw_case *subject, aw_reference against,
                    const aw_options *options, aw_result **out, aw_error *error)
{
    static const char *const files[] = {"error.csv", "reference.csv", "verify.json", NULL};
    AW_ERRAND(errand, session, options);
    AW_SCRATCH(pool);
    errand.extra_files = files;
    aw_comparison comparison = {.subject = subject, .pool = &pool};
    if (out)
        *out = NULL;
    AW_TRY((against == AW_AGAINST_ENLARGED ? aw_compare_enlarged
                                           : aw_compare_refined)(&errand, &comparison, error));
    AW_TRY(aw_trial_deliver(comparison.trial, error));
    AW_TRY(aw_team_agree(&session->team, report(&comparison, against, error), error));
    AW_TRY(aw_errand_commit(&errand, comparison.trial->result, error));
    aw_trial_hand_over(comparison.trial, out);
    return AW_OK;
}
