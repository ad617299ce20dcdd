/* Bounded least squares by MINPACK's Levenberg-Marquardt. A round keeps one plan, so that the
 * residuals are smooth. Rounds repeat until the point no longer moves from where it was planned. */
#include "base/limits.h"
#include "study/fit_report.h"
#include "study/handles.h"

#include <cminpack.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST = AW_MAX_FREE_KEYS, MOST_ROUNDS = 8, STOP = -1 };

typedef struct {
    aw_pool *pool;
    aw_session *session, *alone;
    const aw_fit_options *how;
    const aw_options *options;
    aw_case *lean;       /* without the outputs that a fit does not need */
    aw_case *unchecked;  /* and without the check */
    aw_pool *checked;    /* holds the last checked run */
    const aw_plan *plan; /* of that run */
    aw_fit_data data;
    aw_free_key unknowns[MOST];
    double origin[MOST]; /* the angles at the round's start */
    int count, runs, iterations_left;
    double *residuals, *jacobian; /* at unknowns[].y, the best point so far */
    double enough;                /* a move of y that is as good as none */
    bool settled, moved;
    aw_status status;
    aw_error *error;
    aw_texts warnings;
} fitter;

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

static aw_status set_point(const fitter *fit, const double *y, aw_case *subject, aw_error *error)
{
    for (int j = 0; j < fit->count; j++) {
        const aw_free_key *u = &fit->unknowns[j];
        AW_TRY(aw_case_set_number(subject, u->key, aw_free_key_value(u, y ? y[j] : u->y), error));
    }
    return AW_OK;
}

static aw_status evaluate(fitter *fit, const double *y, double *residuals, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_result *result = NULL;
    const aw_options options = {.like = fit->plan, .progress = report_progress, .context = fit};
    AW_TRY(set_point(fit, y, fit->unchecked, error));
    AW_TRY(aw_owned_run(&scratch, fit->alone, fit->unchecked, &options, &result, error));
    aw_fit_residuals(&fit->data, result, residuals);
    return AW_OK;
}

static bool do_run(int index, void *bytes, void *context)
{
    const batch *b = context;
    record *out = bytes;
    double y[MOST];
    memcpy(y, b->y, (size_t)b->fit->count * sizeof *y);
    y[index] += b->steps ? b->steps[index] : 0;
    out->status = evaluate(b->fit, y, out->residuals, &out->error);
    out->done = 1;
    return out->status == AW_INTERRUPTED;
}

/* Fills one vector of residuals, or with `steps` one for each free key. */
static aw_status run_batch(fitter *fit, const double *y, const double *steps, double *residuals,
                           aw_error *error)
{
    AW_SCRATCH(scratch);
    int count = steps ? fit->count : 1;
    size_t length = (size_t)fit->data.size * sizeof *residuals, size = sizeof(record) + length;
    char *records = NULL;
    AW_NEW(&scratch, records, count * size);
    AW_TRY(aw_session_share(fit->session, fit->how->workers, count, do_run, &(batch){fit, y, steps},
                            records, (int)size, error));
    fit->runs += count;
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

static aw_status differentiate(fitter *fit, aw_error *error)
{
    double y[MOST] = {0}, steps[MOST] = {0};
    for (int j = 0; j < fit->count; j++) {
        const aw_free_key *u = &fit->unknowns[j];
        y[j] = u->y;
        steps[j] = (2 * u->y > u->low + u->high ? -1 : 1) * fmin(1e-4, 0.1 * (u->high - u->low));
    }
    AW_TRY(run_batch(fit, y, steps, fit->jacobian, error));
    for (int j = 0; j < fit->count; j++)
        for (int i = 0; i < fit->data.size; i++) {
            double *entry = &fit->jacobian[(size_t)j * fit->data.size + i];
            *entry = (*entry - fit->residuals[i]) / steps[j];
        }
    return AW_OK;
}

/* MINPACK has no bounds, so it turns an angle, whose sine spans the range. */
static double y_at(const fitter *fit, int j, double turn)
{
    const aw_free_key *u = &fit->unknowns[j];
    return (u->low + u->high) / 2 + (u->high - u->low) / 2 * sin(fit->origin[j] + turn);
}

/* Takes a point that MINPACK has accepted. Returns how far it moved. */
static double accept_point(fitter *fit, const double *turns, const double *residuals)
{
    double move = 0;
    for (int j = 0; j < fit->count; j++) {
        double y = y_at(fit, j, turns[j]);
        move = fmax(move, fabs(y - fit->unknowns[j].y));
        fit->unknowns[j].y = y;
    }
    memcpy(fit->residuals, residuals, (size_t)fit->data.size * sizeof *residuals);
    return move;
}

static int minpack_calls(void *context, int m, int n, const double *turns, double *residuals,
                         double *jacobian, int stride, int wanted)
{
    fitter *fit = context;
    if (wanted == 1) {
        double y[MOST] = {0};
        for (int j = 0; j < n; j++)
            y[j] = y_at(fit, j, turns[j]);
        aw_status status = run_batch(fit, y, NULL, residuals, fit->error);
        /* A trial point that is no valid model just counts as a bad one. */
        for (int i = 0; i < m && status != AW_OK; i++)
            residuals[i] = 10 * fit->residuals[i] + 1;
        fit->status = status == AW_INTERRUPTED || !fit->moved ? status : AW_OK;
        return fit->status == AW_OK ? 0 : STOP;
    }
    fit->settled = accept_point(fit, turns, residuals) < fit->enough && fit->moved;
    fit->moved = true;
    if (fit->settled || fit->iterations_left-- <= 0)
        return STOP;
    fit->status = differentiate(fit, fit->error);
    for (int j = 0; j < n; j++) {
        double slope =
            (fit->unknowns[j].high - fit->unknowns[j].low) / 2 * cos(fit->origin[j] + turns[j]);
        for (int i = 0; i < m; i++)
            jacobian[(size_t)j * stride + i] = slope * fit->jacobian[(size_t)j * m + i];
    }
    return fit->status == AW_OK ? 0 : STOP;
}

/* Sets *travel to how far the round went from the point that it was planned for. */
static aw_status do_round(fitter *fit, double *travel, aw_error *error)
{
    AW_SCRATCH(scratch);
    int m = fit->data.size, n = fit->count, pivots[MOST], evaluations = 0, jacobians = 0;
    double *work = NULL, turns[MOST] = {0}, scales[MOST], start[MOST], small[4][MOST];
    AW_NEW(&scratch, work, (size_t)m * (n + 2));
    for (int j = 0; j < n; j++) {
        const aw_free_key *u = &fit->unknowns[j];
        scales[j] = (u->high - u->low) / 2;
        start[j] = u->y;
        /* On the bound itself the sine has no slope to follow. */
        fit->origin[j] = asin(fmax(fmin((u->y - u->low) / scales[j] - 1, 0.9995), -0.9995));
    }
    fit->settled = fit->moved = false;
    int info = lmder(minpack_calls, fit, m, n, turns, work, work + 2 * (size_t)m, m, 1e-6, 1e-7, 0,
                     400, scales, 2, 1, 0, &evaluations, &jacobians, pivots, small[0], small[1],
                     small[2], small[3], work + m);
    AW_TRY(fit->status);
    accept_point(fit, turns, work);
    fit->settled = fit->settled || (info > 0 && info != 5);
    *travel = 0;
    for (int j = 0; j < n; j++)
        *travel = fmax(*travel, fabs(fit->unknowns[j].y - start[j]));
    return AW_OK;
}

static aw_status prepare(fitter *fit, const aw_case *subject, aw_error *error)
{
    static const char *const spared[][2] = {{"output.snapshots", "0"},
                                            {"output.energy", "false"},
                                            {"output.segy", "false"},
                                            {"output.interval", "null"}};
    const aw_fit_options *how = fit->how;
    if (!how->data || how->free_count < 1 || how->free_count > MOST)
        return AW_REFUSE("a fit needs --data FILE, and from 1 to %d of --free KEY=LOW,HIGH", MOST);
    AW_TRY(aw_case_check(subject, error));
    for (int j = 0; j < how->free_count; j++)
        AW_TRY(aw_free_key_read(fit->pool, subject, how->free[j], fit->unknowns, j, error));
    fit->count = how->free_count;
    AW_TRY(aw_owned_session(fit->pool, &fit->alone, error));
    AW_TRY(aw_owned_case(fit->pool, subject, &fit->lean, error));
    for (int k = 0; k < AW_COUNT(spared); k++)
        AW_TRY(aw_case_set(fit->lean, spared[k][0], spared[k][1], error));
    AW_TRY(aw_owned_case(fit->pool, fit->lean, &fit->unchecked, error));
    AW_TRY(aw_case_set(fit->unchecked, "error_check", "false", error));
    aw_plan *plan = NULL;
    double duration = 0;
    AW_TRY(aw_owned_plan(fit->pool, fit->alone, fit->lean, &plan, error));
    AW_TRY(aw_case_get_number(subject, "time.duration", &duration, error));
    AW_TRY(aw_fit_data_read(fit->pool, how, plan, duration, &fit->data, error));
    if (fit->data.size <= fit->count)
        return AW_REFUSE("%s:1: there are only %d values for %d free keys; give more data",
                         how->data, fit->data.size, fit->count);
    AW_NEW(fit->pool, fit->residuals, fit->data.size);
    AW_NEW(fit->pool, fit->jacobian, (size_t)fit->data.size * fit->count);
    return AW_OK;
}

static void warn(const fitter *fit, const char *text)
{
    if (fit->options->note)
        fit->options->note(AW_WARNING, text, fit->options->context);
}

static aw_status run_checked(fitter *fit, aw_error *error)
{
    const aw_options options = {.progress = report_progress, .context = fit};
    aw_result *result = NULL;
    aw_pool_clear(fit->checked);
    AW_TRY(set_point(fit, NULL, fit->lean, error));
    AW_TRY(aw_owned_run(fit->checked, fit->alone, fit->lean, &options, &result, error));
    aw_fit_residuals(&fit->data, result, fit->residuals);
    fit->plan = aw_result_plan(result);
    fit->runs++;
    return AW_OK;
}

/* A checked run at the best point so far, whose plan the next round keeps. Every process needs it.
 */
static aw_status confirm(fitter *fit, aw_error *error)
{
    return aw_agree(fit->session, run_checked(fit, error), error);
}

static aw_status search(fitter *fit, bool *converged, aw_error *error)
{
    AW_TRY(confirm(fit, error));
    aw_phrase hint = aw_fit_scale_hint(&fit->data, fit->residuals);
    if (*hint.text) {
        warn(fit, hint.text);
        AW_TRY(aw_texts_add(fit->pool, &fit->warnings, error, "at the start, %s", hint.text));
    }
    for (int round = 0; round < MOST_ROUNDS && !*converged && fit->iterations_left > 0; round++) {
        double travel = 0, before = aw_fit_misfit(&fit->data, fit->residuals, -1);
        fit->enough = round ? 2e-4 : 1e-2;
        AW_TRY(do_round(fit, &travel, error));
        /* Along a valley the point may wander for ever without fitting better. */
        bool level = round > 1 && aw_fit_misfit(&fit->data, fit->residuals, -1) > 0.99 * before;
        *converged = round > 0 && fit->settled && (travel < 0.03 || level);
        AW_TRY(confirm(fit, error));
    }
    /* A minimum that explains so little of the data is no fit. */
    *converged = *converged && aw_fit_misfit(&fit->data, fit->residuals, -1) < 0.7;
    return AW_OK;
}

/* Says how to go on, in words that a shell takes as they are. */
static aw_status give_up(const fitter *fit, aw_error *error)
{
    AW_BUFFER(text);
    for (int j = 0; j < fit->count; j++) {
        const aw_free_key *u = &fit->unknowns[j];
        aw_buffer_print(&text, " --set '");
        for (const char *letter = u->key; *letter; letter++)
            aw_buffer_print(&text, *letter == '\'' ? "'\\%c'" : "%c", *letter);
        aw_buffer_print(&text, "=%.8g'", aw_free_key_value(u, u->y));
    }
    aw_say(error, "interrupted after %d runs; to go on from the best point so far, add%s",
           fit->runs, text.failed ? "" : text.text);
    return AW_INTERRUPTED;
}

static aw_status deliver(fitter *fit, const aw_case *subject, bool converged, aw_folder *folder,
                         aw_buffer *text, aw_error *error)
{
    aw_case *best = NULL;
    const aw_options options = {
        .into = folder, .note = fit->options->note, .context = fit->options->context};
    AW_TRY(aw_owned_case(fit->pool, subject, &best, error));
    AW_TRY(set_point(fit, NULL, best, error));
    if (folder)
        AW_TRY(aw_run(fit->alone, best, &options, NULL, error));
    int told = fit->warnings.count;
    const aw_fit_outcome outcome = {
        &fit->data,     fit->unknowns, fit->count, fit->runs + (folder != NULL),
        fit->residuals, fit->jacobian, converged};
    AW_TRY(aw_fit_report(fit->pool, &outcome, &fit->warnings, folder, text, error));
    for (int i = told; i < fit->warnings.count; i++)
        warn(fit, fit->warnings.items[i]);
    return folder ? aw_folder_commit(folder, error) : AW_OK;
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
                  .iterations_left = how->iterations > 0 ? how->iterations : 60,
                  .error = error};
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
    if (status != AW_OK)
        return status == AW_INTERRUPTED ? give_up(&fit, error) : status;
    AW_BUFFER(text);
    AW_TRY(aw_agree(session, deliver(&fit, subject, converged, folder, &text, error), error));
    AW_TRY(aw_hand_over_report(&text, report, error));
    aw_phrase hint = aw_fit_scale_hint(&fit.data, fit.residuals);
    if (!converged)
        return AW_FAIL(
            "the fit did not converge: its best point, which is kept, has a misfit of %.3g%%; %s",
            100 * aw_fit_misfit(&fit.data, fit.residuals, -1),
            *hint.text ? hint.text : "start nearer, free fewer keys, or allow more --iterations");
    return AW_OK;
}
