#include "study/run.h"

#include "base/system.h"
#include "output/checkpoint.h"

enum { MOST_CAUTION = 3, MOST_GROUPS_OBSERVED = 64 };

static aw_status archive_header(void *header, aw_archive *archive, aw_error *error)
{
    return archive->shared(archive, header, sizeof(aw_checkpoint_header), error);
}

static aw_status recall_lessons(aw_errand *errand, const aw_case *subject, aw_lessons *lessons,
                                aw_error *error)
{
    char fingerprint[17];
    aw_checkpoint_header header;
    if (!errand->options.folder)
        return AW_REFUSE("resuming needs the folder of the run; set options.folder");
    AW_TRY(aw_team_agree(&errand->session->team, aw_case_fingerprint(subject, fingerprint, error),
                         error));
    AW_TRY(aw_errand_open(errand, NULL, error));
    AW_TRY(aw_checkpoint_read(&errand->session->team,
                              errand->folder ? errand->folder->checkpoint : "", archive_header,
                              &header, error));
    if (strncmp(header.case_fingerprint, fingerprint, sizeof fingerprint) != 0)
        return AW_REFUSE(
            "%s: the checkpoint is from another case, or the case has changed; give the same "
            "case and --set values, or run without --resume",
            errand->options.folder);
    *lessons = header.lessons;
    return AW_OK;
}

/* The planner guessed the receivers' spectra; now they are known. Returns the worst error that its
 * estimates give for them, and in `envelope` their power. */
static double review(const aw_trial *trial, double *envelope, int *worst_column)
{
    const aw_plan *plan = trial->plan;
    const aw_result *result = trial->result;
    const aw_columns *columns = &result->columns;
    double interval = plan->model->output.interval, worst = 0;
    int stride = plan->model->stations.count / MOST_GROUPS_OBSERVED + 1;
    for (int first = 0, end = 0; first < columns->count; first = end) {
        double power[AW_BINS] = {0};
        const aw_column *own = &columns->items[first];
        for (;
             end < columns->count && columns->items[end].station == own->station &&
             *aw_quantity_names[columns->items[end].quantity] == *aw_quantity_names[own->quantity];
             end++)
            if (own->station % stride == 0)
                aw_spectrum_observe(&plan->planner.spectrum, aw_result_history(result, end),
                                    result->rows, interval,
                                    fmin(2.5 / interval, 2 * plan->planner.band), power);
        double expected = aw_spectrum_envelop(power, envelope)
                              ? aw_plan_expected_error(&plan->planner, &plan->survey, power)
                              : 0;
        if (expected > worst) {
            worst = expected;
            *worst_column = first;
        }
    }
    return worst;
}

/* Sets *again if a plan that knew what this trial showed would do better, and warns if not. */
static aw_status learn(aw_trial *trial, bool first_review, aw_lessons *lessons, bool *again,
                       aw_error *error)
{
    const aw_planner *planner = &trial->plan->planner;
    aw_result *result = trial->result;
    double tolerance = planner->model->tolerance;
    *again = false;
    if (trial->grew || aw_watch_saw_growth(&trial->watch, tolerance)) {
        *again = planner->chose_pml && lessons->caution < MOST_CAUTION &&
                 trial->solver->scheme.beta >= trial->solver->scheme.gamma / 2;
        lessons->caution++;
        if (*again)
            aw_errand_note(trial->errand,
                           "the PML made the waves grow; solving again with a safer one");
        if (*again || trial->grew)
            return AW_OK;
        return aw_texts_add(
            &result->pool, &result->warnings, error,
            "the energy grows late in the run, from "
            "%.2g to %.2g of its peak, so the PML is unstable and late values may be wrong; raise "
            "pml.shift or domain.radius, or shorten the run",
            trial->watch.trough / trial->watch.peak, trial->watch.last / trial->watch.peak);
    }
    if (lessons->caution > 1)
        AW_TRY(aw_texts_add(
            &result->pool, &result->warnings, error,
            "this ground guides waves that grow in a PML, and "
            "the layer that cured it may reflect more; measure the error with axiwave verify"));
    int column = 0;
    double expected = planner->chose_mesh ? review(trial, lessons->observed, &column) : 0;
    if (first_review && planner->chose_mesh && planner->chose_pml && expected <= 1.6 * tolerance) {
        /* A PML that was short of its goal from the start has been warned of, and can do no better.
         */
        double before =
            aw_plan_expected_reflection(planner, &trial->plan->survey, planner->spectrum.response);
        *again = aw_plan_expected_reflection(planner, &trial->plan->survey, lessons->observed) >
                 fmax(0.7 * tolerance, 3 * before);
        if (*again)
            aw_errand_note(trial->errand, "the receivers record frequencies that the PML was not "
                                          "made for; solving again with a better one");
    }
    if (expected <= 1.6 * tolerance)
        return AW_OK;
    const char *name = planner->model->stations.items[result->columns.items[column].station].name;
    *again = first_review;
    if (!*again)
        return aw_texts_add(
            &result->pool, &result->warnings, error,
            "receiver '%s' records higher frequencies "
            "than the mesh and the step resolve, or next to nothing within the run, and may be out "
            "by %.2g%% of its own size; check it with axiwave verify --against refined",
            name, 100 * fmin(expected, 1));
    aw_errand_note(
        trial->errand,
        AW_KEY("receiver '%s' records higher frequencies than expected; solving again more finely",
               name));
    return AW_OK;
}

aw_status aw_solve_case(aw_pool *pool, aw_errand *errand, const aw_case *subject, bool resumable,
                        aw_trial **out, aw_error *error)
{
    const aw_options *options = &errand->options;
    aw_recipe recipe = {.like = options->like, .folder = options->folder};
    bool resume = options->resume && resumable;
    if (resume)
        AW_TRY(recall_lessons(errand, subject, &recipe.lessons, error));
    for (bool again = true; again; resume = false) {
        aw_pool_clear(pool);
        aw_plan *plan = NULL;
        AW_TRY(aw_prepare(pool, errand->session, subject, &recipe, &plan, error));
        AW_TRY(aw_errand_open(errand, plan->model, error));
        AW_TRY(aw_trial_begin(pool, errand, plan, true, out, error));
        aw_trial *trial = *out;
        trial->resumable = resumable && options->folder;
        if (resume)
            AW_TRY(aw_trial_restore(trial, error));
        aw_status status = aw_trial_finish(trial, error);
        if (status != AW_OK && !trial->grew)
            return status;
        bool reviewed =
            aw_spectrum_above(&plan->planner.spectrum, recipe.lessons.observed, 1e-300) > 0;
        AW_TRY(learn(trial, !reviewed, &recipe.lessons, &again, error));
        if (!again)
            return status;
    }
    return AW_OK;
}

aw_status aw_run(aw_session *session, const aw_case *subject, const aw_options *options,
                 aw_result **out, aw_error *error)
{
    AW_ERRAND(errand, session, options);
    AW_SCRATCH(pool);
    aw_trial *trial = NULL;
    if (out)
        *out = NULL;
    AW_TRY(aw_solve_case(&pool, &errand, subject, true, &trial, error));
    AW_TRY(aw_trial_deliver(trial, error));
    AW_TRY(aw_errand_commit(&errand, trial->result, error));
    aw_trial_hand_over(trial, out);
    return AW_OK;
}
