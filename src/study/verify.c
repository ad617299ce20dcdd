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

/* The misfit of each station's worst kind of quantity. */
static aw_status find_misfits(aw_pool *pool, const aw_comparison *c, double **out, aw_error *error)
{
    const aw_trial *trial = c->rounds->trial;
    const double *reference = c->reference->result->histories;
    aw_measure measure;
    double *differences = NULL;
    AW_TRY(aw_measure_create(pool, trial->plan->model, trial->result, &measure, error));
    AW_NEW(pool, differences, measure.records.count);
    AW_NEW(pool, *out, trial->plan->model->stations.count);
    aw_measure_weigh(&measure, reference);
    aw_measure_compare(&measure, trial->result->histories, reference, differences);
    for (int k = 0; k < measure.records.count; k++) {
        double *own = &(*out)[measure.records.items[k].station];
        *own = fmax(*own, differences[k]);
    }
    return AW_OK;
}

static aw_status report(aw_comparison *c, aw_reference against, aw_error *error)
{
    static const char *const names[] = {"norm", "reference_norm", "error_percent"};
    aw_result *result = c->rounds->trial->result;
    const aw_model *model = c->rounds->trial->plan->model;
    double *misfits = NULL;
    AW_TRY(find_misfits(&c->rounds->pool, c, &misfits, error));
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
    for (int i = 0; i < model->stations.count; i++) {
        const char *name = model->stations.items[i].name;
        double misfit = misfits[i];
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
    aw_folder *folder = c->rounds->trial->errand->folder;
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
    AW_ROUNDS(rounds, &errand, subject);
    errand.extra_files = files;
    aw_comparison comparison = {.rounds = &rounds};
    if (out)
        *out = NULL;
    AW_TRY((against == AW_AGAINST_ENLARGED ? aw_compare_enlarged : aw_compare_refined)(&comparison,
                                                                                       error));
    AW_TRY(aw_trial_deliver(rounds.trial, error));
    AW_TRY(aw_team_agree(&session->team, report(&comparison, against, error), error));
    return aw_rounds_hand_over(&rounds, out, error);
}
