/* aw_verify(), and its files. */
#include "base/buffer.h"
#include "methods/methods.h"
#include "output/files.h"
#include "run/enlarged.h"
#include "run/meshless.h"
#include "run/refined.h"
#include "run/run.h"
#include "text/json.h"

/* The misfit of each station's worst kind of quantity. */
static aw_status find_misfits(aw_pool *pool, const aw_comparison *c, double **out, aw_error *error)
{
    const aw_solution *solution = c->rounds->solution;
    const double *reference = c->reference->result->histories;
    aw_measure measure;
    double *differences = NULL;
    AW_TRY(aw_measure_create(pool, solution->plan->model, solution->result, &measure, error));
    AW_NEW(pool, differences, measure.records.count);
    AW_NEW(pool, *out, solution->plan->model->stations.count + 1);
    aw_measure_weigh(&measure, reference);
    aw_measure_compare(&measure, solution->result->histories, reference, differences);
    for (int k = 0; k < measure.records.count; k++) {
        double *own = &(*out)[measure.records.items[k].station];
        *own = fmax(*own, differences[k]);
    }
    return AW_OK;
}

static aw_status report(aw_comparison *c, aw_reference against, aw_error *error)
{
    static const char *const names[] = {"norm", "reference_norm", "error_percent"};
    aw_result *result = c->rounds->solution->result;
    const aw_model *model = c->rounds->solution->plan->model;
    double *misfits = NULL;
    AW_TRY(find_misfits(&c->rounds->pool, c, &misfits, error));
    double peak = 0, worst = 0, *percent = c->norms + 2 * c->count;
    for (int i = 0; i < c->count; i++)
        peak = fmax(peak, c->norms[c->count + i]);
    for (int i = 0; i < c->count; i++) {
        percent[i] = peak > 0 ? 100 * percent[i] / peak : 0;
        worst = fmax(worst, percent[i]);
    }
    const char *kind = against == AW_AGAINST_ENLARGED  ? "enlarged"
                       : against == AW_AGAINST_REFINED ? "refined"
                                                       : aw_methods_meshless_name(),
               *json = NULL;
    long unknowns = aw_solution_work(c->reference).unknowns;
    AW_BUFFER(text);
    aw_buffer_print(&text, "%s\nagainst the %s run%s: largest e(t) %.3g%%\n", result->report, kind,
                    unknowns ? AW_KEY(" of %ld unknowns", unknowns) : "", worst);
    json_t *receivers = json_object();
    for (int i = 0; i < model->stations.count + (result->received < result->columns.count); i++) {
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
    aw_folder *folder = c->rounds->solution->context->folder;
    if (!folder)
        return AW_OK;
    AW_TRY(aw_result_stage_table(folder, "error.csv", result->first_column, c->times, c->count,
                                 names, AW_COUNT(names), c->norms, error));
    AW_TRY(aw_result_stage_histories(folder, "reference.csv", c->reference->result, error));
    return aw_folder_put(folder, "verify.json", json, error);
}

aw_status aw_verify(aw_session *session, const aw_case *subject, aw_reference against,
                    const aw_options *options, aw_result **out, aw_error *error)
{
    static const char *const files[] = {"error.csv", "reference.csv", "verify.json", NULL};
    AW_CONTEXT(context, session, options);
    AW_ROUNDS(rounds, &context, subject);
    context.extra_files = files;
    aw_comparison comparison = {.rounds = &rounds};
    if (out)
        *out = NULL;
    const aw_options watching = {.progress = context.options.progress,
                                 .context = context.options.context,
                                 .solving = context.options.solving};
    AW_CONTEXT(aside, session, &watching);
    AW_ROUNDS(reference, &aside, NULL);
    AW_TRY(against == AW_AGAINST_ENLARGED  ? aw_compare_enlarged(&comparison, error)
           : against == AW_AGAINST_REFINED ? aw_compare_refined(&comparison, error)
                                           : aw_compare_meshless(&comparison, &reference, error));
    AW_TRY(aw_solution_deliver(rounds.solution, error));
    AW_TRY(aw_comm_agree(&session->comm, report(&comparison, against, error), error));
    return aw_rounds_hand_over(&rounds, out, error);
}
