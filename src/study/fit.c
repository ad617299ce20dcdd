/* aw_fit(). A round keeps one plan, so that the residuals are smooth. Rounds repeat until the point
 * no longer moves from where it was planned. */
#include "base/hash.h"
#include "study/fit_curve.h"
#include "study/fit_report.h"
#include "study/handles.h"
#include "study/journal.h"
#include "study/statistics.h"
#include "text/words.h"

#include <math.h>
#include <string.h>

enum { MOST = AW_MAX_FREE_KEYS, MOST_ROUNDS = 8 };

static const char checkpoint[] = "fit-checkpoint";

typedef struct {
    aw_pool *pool;
    aw_session *session, *alone;
    const aw_fit_options *how;
    const aw_options *options;
    aw_case *best;                   /* as it is to be delivered */
    aw_case *lean;                   /* without the outputs that a fit does not need */
    aw_trials *measured, *unchecked; /* of that, with and without the check */
    aw_pool *checked;                /* holds the last checked run */
    const aw_result *result;         /* of that run */
    aw_fit_data data;
    aw_fit_nuisance nuisance;
    aw_search search;
    aw_fit_range ranges[MOST];
    int runs;
    uint64_t identity; /* of the case, the data and the free keys */
    bool saved;
    aw_phrase hint; /* on the scale */
    aw_texts warnings;
} fitter;

/* What a checkpoint holds. */
typedef struct {
    double runs, y[MOST];
} progress;

/* Runs to be shared out: at y and, for each k < count, with y[k] moved by steps[k]. */
typedef struct {
    fitter *fit;
    const double *y, *steps;
} batch;

typedef struct {
    int done;
    aw_status status;
    aw_error error;
    double residuals[];
} record;

static bool report_progress(long done, long total, void *context)
{
    const fitter *fit = context;
    (void)done, (void)total;
    return fit->options->progress && fit->options->progress(fit->runs, 0, fit->options->context);
}

static aw_status evaluate(fitter *fit, const double *y, double *residuals, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_result *result = NULL;
    const aw_options options = {
        .like = aw_result_plan(fit->result), .progress = report_progress, .context = fit};
    AW_TRY(aw_owned_trial(&scratch, fit->unchecked,
                          aw_free_keys_values(fit->search.keys, fit->search.count, y).at, &options,
                          &result, error));
    aw_fit_residuals(&fit->data, result, residuals, NULL);
    return AW_OK;
}

static bool do_run(int index, void *bytes, void *context)
{
    const batch *b = context;
    record *out = bytes;
    double y[MOST];
    memcpy(y, b->y, (size_t)b->fit->search.count * sizeof *y);
    y[index] += b->steps ? b->steps[index] : 0;
    if (!b->steps || b->steps[index] != 0)
        out->status = evaluate(b->fit, y, out->residuals, &out->error);
    out->done = 1;
    return out->status == AW_INTERRUPTED;
}

static aw_status run_batch(void *context, const double *y, const double *steps, double *residuals,
                           aw_error *error)
{
    AW_SCRATCH(scratch);
    fitter *fit = context;
    int count = steps ? fit->search.count : 1;
    size_t length = (size_t)fit->data.size * sizeof *residuals, size = sizeof(record) + length;
    char *records = NULL;
    AW_NEW(&scratch, records, count * size);
    AW_TRY(aw_session_share(fit->session, fit->how->workers, count, do_run, &(batch){fit, y, steps},
                            records, (int)size, error));
    fit->runs += count - (steps && fit->search.held);
    aw_status worst = AW_OK;
    for (int k = 0; k < count; k++) {
        const record *one = (const record *)(records + k * size);
        aw_status status = one->done ? one->status : AW_FAILED;
        if (status > worst)
            aw_say(error, "%s",
                   status == AW_INTERRUPTED ? "interrupted"
                   : one->done              ? one->error.message
                                            : "a worker died");
        worst = status > worst ? status : worst;
        memcpy(residuals + (size_t)k * fit->data.size, one->residuals, length);
    }
    return worst;
}

static void save(void *context)
{
    fitter *fit = context;
    progress now = {fit->runs};
    for (int j = 0; j < fit->search.count; j++)
        now.y[j] = fit->search.keys[j].y;
    /* A checkpoint that cannot be written is no reason to end a fit that may yet finish. */
    fit->saved =
        fit->options->folder && (aw_session_rank(fit->session) ||
                                 aw_journal_put(fit->options->folder, checkpoint, fit->identity,
                                                &now, sizeof now, true, NULL) == AW_OK);
}

static aw_status restore(fitter *fit, aw_error *error)
{
    progress then;
    if (!aw_journal_get(fit->options->folder, checkpoint, fit->identity, &then, sizeof then))
        return AW_REFUSE("%s: there is no checkpoint of this fit; give the same case, data and "
                         "free keys, or fit without --resume",
                         fit->options->folder ? fit->options->folder : "options.folder");
    fit->runs = (int)then.runs;
    for (int j = 0; j < fit->search.count; j++)
        fit->search.keys[j].y = then.y[j];
    aw_tell(fit->options, AW_NOTE,
            aw_phrase_of("resuming from the best point of %d runs", fit->runs).text);
    return AW_OK;
}

static aw_status identify(fitter *fit, const aw_case *subject, aw_error *error)
{
    const aw_fit_data *data = &fit->data;
    char digits[17];
    AW_TRY(aw_case_fingerprint(subject, digits, error));
    uint64_t hash = aw_hash(data->drift + 2 * (data->most_lag > 0), digits, sizeof digits);
    hash = aw_hash(aw_hash(hash, data->times, data->rows * sizeof(double)), data->values,
                   data->size * sizeof(double));
    for (int c = 0; c < data->names.count; c++)
        hash = aw_hash(hash, data->names.items[c], strlen(data->names.items[c]));
    for (int i = 0; i < data->rows && data->points; i++) {
        const aw_dispersion_point *p = &data->points[i];
        hash = aw_hash(hash, (double[]){p->wave, p->order, p->mode, data->shares[i]},
                       4 * sizeof(double));
    }
    fit->identity = aw_free_keys_hash(hash, fit->search.keys, fit->search.count);
    return AW_OK;
}

/* An error in a static basin comes back many times larger in the moduli. And with a lag, the model
 * is needed beyond the data's end. */
static aw_status derive_cases(fitter *fit, const aw_case *subject, double duration, aw_error *error)
{
    const char *analysis = aw_case_get_text(subject, "analysis");
    bool curve = analysis && aw_same_word(analysis, "modes");
    AW_TRY(aw_owned_case(fit->pool, subject, &fit->best, error));
    if (curve)
        AW_TRY(aw_fit_curve_read(fit->pool, fit->how, fit->best, &fit->data, error));
    else if (isnan(duration))
        AW_TRY(aw_tighten(fit->best, error));
    AW_TRY(aw_owned_lean_case(fit->pool, fit->best, &fit->lean, error));
    if (fit->how->lag && !isnan(duration))
        AW_TRY(aw_case_set_number(fit->lean, "time.duration", 1.1 * duration, error));
    if (curve)
        AW_TRY(aw_fit_curve_trim(&fit->data, fit->lean, error));
    aw_case *once = NULL;
    AW_TRY(aw_owned_case(fit->pool, fit->lean, &once, error));
    if (!curve)
        AW_TRY(aw_case_set(once, "error_check", "false", error));
    AW_TRY(aw_free_keys_trials(fit->pool, fit->search.keys, fit->search.count, fit->alone,
                               fit->lean, &fit->measured, error));
    return aw_free_keys_trials(fit->pool, fit->search.keys, fit->search.count, fit->alone, once,
                               &fit->unchecked, error);
}

static aw_status prepare(fitter *fit, const aw_case *subject, aw_error *error)
{
    const aw_fit_options *how = fit->how;
    if (!how->data || how->free_count < 1 || how->free_count > MOST)
        return AW_REFUSE("a fit needs --data FILE, and from 1 to %d of --free KEY=LOW,HIGH", MOST);
    AW_TRY(aw_case_check(subject, error));
    for (int j = 0; j < how->free_count; j++)
        AW_TRY(aw_free_key_read(fit->pool, subject, how->free[j], fit->search.keys, j, error));
    fit->search.count = how->free_count;
    AW_TRY(aw_owned_session(fit->pool, fit->session, how->workers, &fit->alone, error));
    aw_plan *plan = NULL;
    double duration = 0;
    AW_TRY(aw_case_get_number(subject, "time.duration", &duration, error));
    AW_TRY(derive_cases(fit, subject, duration, error));
    AW_TRY(aw_owned_plan(fit->pool, fit->alone, fit->lean, &plan, error));
    AW_TRY(fit->data.points ? aw_fit_curve_check(&fit->data, plan, how->data, error)
                            : aw_fit_data_read(fit->pool, how, plan, duration, &fit->data, error));
    if (fit->data.size <= fit->search.count)
        return AW_REFUSE("%s:1: there are only %d values for %d free keys; give more data",
                         how->data, fit->data.size, fit->search.count);
    AW_NEW(fit->pool, fit->search.residuals, fit->data.size);
    AW_NEW(fit->pool, fit->search.jacobian, (size_t)fit->data.size * fit->search.count);
    AW_NEW(fit->pool, fit->nuisance.baselines, fit->data.names.count);
    fit->search.size = fit->data.size;
    AW_TRY(identify(fit, subject, error));
    return fit->options->resume ? restore(fit, error) : AW_OK;
}

static aw_status run_checked(fitter *fit, aw_error *error)
{
    const aw_options options = {.progress = report_progress, .context = fit};
    aw_result *result = NULL;
    aw_pool_clear(fit->checked);
    AW_TRY(aw_owned_trial(fit->checked, fit->measured,
                          aw_free_keys_values(fit->search.keys, fit->search.count, NULL).at,
                          &options, &result, error));
    aw_fit_residuals(&fit->data, result, fit->search.residuals, &fit->nuisance);
    fit->result = result;
    fit->runs++;
    return AW_OK;
}

/* A checked run at the best point so far, whose plan the next round keeps. Every process needs it.
 */
static aw_status confirm(fitter *fit, aw_error *error)
{
    return aw_agree(fit->session, run_checked(fit, error), error);
}

/* Only the first guess can judge the data's scale: a fit would bend to a wrong one. */
static aw_status judge_scale(fitter *fit, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_fit_data plain = fit->data;
    double *residuals = NULL;
    plain.drift = false;
    plain.most_lag = 0;
    AW_NEW(&scratch, residuals, plain.size);
    aw_fit_residuals(&plain, fit->result, residuals, NULL);
    fit->hint = aw_fit_scale_hint(&plain, residuals);
    if (!*fit->hint.text)
        return AW_OK;
    aw_tell(fit->options, AW_WARNING, fit->hint.text);
    return aw_texts_add(fit->pool, &fit->warnings, error, "at the start, %s", fit->hint.text);
}

static aw_status search(fitter *fit, bool *converged, aw_error *error)
{
    save(fit);
    AW_TRY(confirm(fit, error));
    if (!fit->data.points)
        AW_TRY(judge_scale(fit, error));
    for (int round = 0; round < MOST_ROUNDS && !*converged && fit->search.iterations_left > 0;
         round++) {
        double travel = 0, before = aw_fit_misfit(&fit->data, fit->search.residuals, -1);
        fit->search.enough = round ? 2e-4 : 1e-2;
        AW_TRY(aw_search_descend(&fit->search, &travel, error));
        /* Along a valley the point may wander for ever without fitting better. */
        bool level =
            round > 1 && aw_fit_misfit(&fit->data, fit->search.residuals, -1) > 0.99 * before;
        *converged = round > 0 && fit->search.settled && (travel < 0.03 || level);
        AW_TRY(confirm(fit, error));
    }
    /* A minimum that explains so little of the data is no fit. */
    *converged = *converged && aw_fit_misfit(&fit->data, fit->search.residuals, -1) < 0.7;
    double model_error = aw_result_error(fit->result, -1);
    if (fit->data.points)
        model_error = 0;
    if (isnan(model_error))
        AW_TRY(aw_case_get_number(fit->lean, "tolerance", &model_error, error));
    if (aw_fit_has_ranges(*converged, aw_fit_misfit(&fit->data, fit->search.residuals, -1)))
        return aw_fit_ranges(&fit->search, &fit->data, model_error, fit->ranges, error);
    for (int j = 0; j < fit->search.count; j++)
        fit->ranges[j] = (aw_fit_range){NAN, NAN, NAN};
    return AW_OK;
}

/* Says how to go on, in words that a shell takes as they are. */
static aw_status give_up(const fitter *fit, aw_error *error)
{
    AW_BUFFER(text);
    for (int j = 0; j < fit->search.count; j++) {
        const aw_free_key *u = &fit->search.keys[j];
        aw_buffer_print(&text, " --set '");
        for (const char *letter = u->key; *letter; letter++)
            aw_buffer_print(&text, *letter == '\'' ? "'\\%c'" : "%c", *letter);
        aw_buffer_print(&text, "=%.8g'", aw_free_key_value(u, u->y));
    }
    aw_say(error, "interrupted after %d runs; to go on from the best point so far, %sadd%s",
           fit->runs, fit->saved ? "run the same command with --resume; in another command, " : "",
           text.failed ? "" : text.text);
    return AW_INTERRUPTED;
}

static aw_status deliver(fitter *fit, bool converged, aw_folder *folder, aw_buffer *text,
                         aw_error *error)
{
    const aw_options options = {
        .into = folder, .note = fit->options->note, .context = fit->options->context};
    AW_TRY(aw_free_keys_set(fit->search.keys, fit->search.count, fit->best, error));
    if (folder)
        AW_TRY(aw_run(fit->alone, fit->best, &options, NULL, error));
    int told = fit->warnings.count,
        leaking = fit->data.points ? aw_fit_curve_residuals(&fit->data, fit->result, NULL) : 0;
    if (leaking)
        AW_TRY(
            aw_texts_add(fit->pool, &fit->warnings, error,
                         "the fitted ground traps no mode at %d of the points, which count as at "
                         "the speed where it leaks; check their modes",
                         leaking));
    const aw_fit_outcome outcome = {
        &fit->data, &fit->search, fit->ranges, &fit->nuisance, fit->runs + (folder != NULL),
        converged};
    AW_TRY(aw_fit_report(fit->pool, &outcome, &fit->warnings, folder, text, error));
    for (int i = told; i < fit->warnings.count; i++)
        aw_tell(fit->options, AW_WARNING, fit->warnings.items[i]);
    if (!folder)
        return AW_OK;
    AW_TRY(aw_folder_commit(folder, error));
    aw_journal_clear(fit->options->folder, checkpoint, (aw_texts){0});
    return AW_OK;
}

aw_status aw_fit(aw_session *session, const aw_case *subject, const aw_fit_options *how,
                 const aw_options *options, char **report, aw_error *error)
{
    static const char *const files[] = {"fit.json", "data.csv", "receivers.csv", "case.yaml",
                                        "summary.json"};
    AW_SCRATCH(pool);
    AW_SCRATCH(checked);
    fitter fit = {.pool = &pool,
                  .checked = &checked,
                  .session = session,
                  .how = how,
                  .options = options ? options : &(aw_options){0},
                  .search = {.iterations_left = how->iterations > 0 ? how->iterations : 60,
                             .evaluate = run_batch,
                             .moved = save,
                             .context = &fit}};
    aw_folder *folder = NULL;
    bool converged = false, writes = aw_session_rank(session) == 0 && fit.options->folder;
    if (report)
        *report = NULL;
    AW_TRY(aw_agree(session, prepare(&fit, subject, error), error));
    AW_TRY(aw_agree(
        session,
        writes ? aw_owned_folder(&pool, fit.options->folder, AW_COUNT(files), files, &folder, error)
               : AW_OK,
        error));
    aw_status status = search(&fit, &converged, error);
    if (status == AW_INTERRUPTED)
        return give_up(&fit, error);
    if (status != AW_OK && folder)
        aw_journal_clear(fit.options->folder, checkpoint, (aw_texts){0});
    AW_TRY(status);
    AW_BUFFER(text);
    AW_TRY(aw_agree(session, deliver(&fit, converged, folder, &text, error), error));
    AW_TRY(aw_hand_over_report(&text, report, error));
    if (!converged)
        return AW_FAIL(
            "the fit did not converge: its best point, which is kept, has a misfit of %.3g%%; %s",
            100 * aw_fit_misfit(&fit.data, fit.search.residuals, -1),
            *fit.hint.text ? fit.hint.text
                           : "start nearer, free fewer keys, or allow more --iterations");
    return AW_OK;
}
