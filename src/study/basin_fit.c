/* The search runs on a coarse plan. At its end point a checked, fine run gives each sensor a
 * correction, which hardly changes nearby, and the search goes on with those. */
#include "study/basin_fit.h"

#include "study/handles.h"
#include "study/statistics.h"
#include "text/numbers.h"

#include <string.h>

enum { MOST_ROUNDS = 5, MOST_ITERATIONS = 60 };

typedef struct {
    const aw_basin_fitter *fitter;
    const aw_basin *basin;
    aw_trials *fine, *coarse;
    double tolerance; /* of the fine runs */
    aw_pool *planned;
    aw_plan *plan; /* of the coarse case */
    aw_search search;
    double measured[AW_MAX_SENSORS], correction[AW_MAX_SENSORS]; /* of the sensors in use */
    double error;
    aw_phrase doubt; /* of the fine run */
} station;

aw_status aw_basin_case(aw_pool *pool, const aw_case *base, const aw_basin *basin, aw_case **out,
                        aw_error *error)
{
    const aw_drop *drop = basin->drop;
    AW_BUFFER(receivers);
    aw_buffer_print(&receivers, "[{name: d, z: 0, r: [");
    for (int k = 0, count = 0; k < basin->sensors; k++)
        if (basin->used[k])
            aw_buffer_print(&receivers, "%s%s m", count++ ? ", " : "",
                            aw_exact(basin->offsets[k]).text);
    aw_buffer_print(&receivers, "]}]");
    AW_TRY(receivers.failed ? AW_OUT_OF_MEMORY : aw_owned_case(pool, base, out, error));
    AW_TRY(aw_case_set(*out, "receivers", receivers.text, error));
    if (!isnan(drop->radius))
        AW_TRY(aw_case_set_number(*out, "loads.0.radius", drop->radius, error));
    if (!isnan(basin->pulse))
        AW_TRY(aw_case_set_number(*out, AW_PULSE_KEY, basin->pulse, error));
    for (int k = 0; k < drop->settings; k++) {
        if (!*drop->values[k])
            return AW_REFUSE("its row has a gap for %s; fill it in", drop->keys[k]);
        AW_TRY(aw_case_set(*out, drop->keys[k], drop->values[k], error));
    }
    return AW_OK;
}

/* The top of the parabola through the largest row and its neighbours. */
static double peak_of(const double *history, int rows, double sign, bool *last)
{
    int top = 0;
    for (int row = 1; row < rows; row++)
        top = sign * history[row] > sign * history[top] ? row : top;
    *last = *last || (top && top == rows - 1);
    if (!top || top == rows - 1)
        return history[top];
    const double *y = history + top;
    return y[0] - pow(y[1] - y[-1], 2) / (8 * (y[1] - 2 * y[0] + y[-1]));
}

/* The ground is linear, so the run's own load need not be the drop's. */
static aw_status run(station *s, aw_trials *subject, const double *y, double *basin,
                     aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_options options = s->fitter->options;
    aw_result *result = NULL;
    bool late = false;
    options.like = subject == s->coarse ? s->plan : NULL;
    AW_TRY(aw_owned_trial(&scratch, subject,
                          aw_free_keys_values(s->search.keys, s->search.count, y).at, &options,
                          &result, error));
    double scale = -s->basin->force / aw_plan_peak_load(aw_result_plan(result), 0);
    for (int k = 0; k < s->search.size; k++)
        basin[k] = scale *
                   peak_of(aw_result_history(result, k), aw_result_row_count(result), scale, &late);
    if (subject == s->fine) {
        s->error = aw_result_error(result, -1);
        s->doubt =
            late ? aw_phrase_of("the run ends before a sensor's peak, so lengthen time.duration")
            : s->error > s->tolerance
                ? aw_phrase_of("the solve's estimated error is %s, above its tolerance",
                               aw_percent(s->error).text)
                : aw_phrase_of("%s", "");
    }
    return AW_OK;
}

/* The logarithm of the ratio, which is nearly linear in those of the moduli. It goes on straight
 * where the model hardly sinks, or rises. */
static double residual_of(double ratio)
{
    return ratio > 0.1 ? log(ratio) : log(0.1) + 10 * (ratio - 0.1);
}

static double ratio_of(double residual)
{
    return residual > log(0.1) ? exp(residual) : 0.1 + (residual - log(0.1)) / 10;
}

static aw_status evaluate(void *context, const double *y, const double *steps, double *residuals,
                          aw_error *error)
{
    station *s = context;
    for (int j = 0; j < (steps ? s->search.count : 1); j++, residuals += s->search.size) {
        double moved[AW_MAX_FREE_KEYS];
        memcpy(moved, y, (size_t)s->search.count * sizeof *y);
        moved[j] += steps ? steps[j] : 0;
        AW_TRY(run(s, s->coarse, moved, residuals, error));
        for (int k = 0; k < s->search.size; k++)
            residuals[k] = residual_of(residuals[k] / s->measured[k]) + s->correction[k];
    }
    return AW_OK;
}

static aw_status plan_here(station *s, aw_error *error)
{
    aw_pool_clear(s->planned);
    return aw_owned_trial_plan(s->planned, s->coarse,
                               aw_free_keys_values(s->search.keys, s->search.count, NULL).at,
                               &s->plan, error);
}

static aw_status correct_here(station *s, aw_error *error)
{
    double fine[AW_MAX_SENSORS] = {0}, coarse[AW_MAX_SENSORS] = {0};
    AW_TRY(run(s, s->fine, NULL, fine, error));
    AW_TRY(run(s, s->coarse, NULL, coarse, error));
    for (int k = 0; k < s->search.size; k++)
        s->correction[k] =
            residual_of(fine[k] / s->measured[k]) - residual_of(coarse[k] / s->measured[k]);
    return AW_OK;
}

static bool is_on_a_bound(const aw_search *search)
{
    for (int j = 0; j < search->count; j++)
        if (aw_free_key_bound(&search->keys[j]))
            return true;
    return false;
}

/* A descent that ends on a bound may have fallen into the wrong valley, so it is tried again with
 * each key that is there in the middle of its range. */
static aw_status approach(station *s, double *travel, aw_error *error)
{
    aw_search *search = &s->search;
    search->enough = 0.05;
    AW_TRY(plan_here(s, error));
    AW_TRY(aw_search_descend(search, travel, error));
    if (!is_on_a_bound(search))
        return AW_OK;
    aw_search first = *search;
    double sum = aw_sum_of_squares(search->residuals, search->size), more = 0;
    for (aw_free_key *u = search->keys; u < search->keys + search->count; u++)
        u->y = aw_free_key_bound(u) ? (u->low + u->high) / 2 : u->y;
    aw_status status = aw_search_descend(search, &more, error);
    if (status != AW_OK || aw_sum_of_squares(search->residuals, search->size) > sum)
        *search = first;
    *travel = INFINITY;
    return status == AW_INTERRUPTED ? status : AW_OK;
}

static aw_status converge(station *s, bool *converged, aw_error *error)
{
    aw_search *search = &s->search;
    double travel = 0, before = INFINITY;
    AW_TRY(approach(s, &travel, error));
    search->enough = 3e-3;
    search->iterations_left = MOST_ITERATIONS;
    for (int round = 0; round < MOST_ROUNDS && !*converged && search->iterations_left > 0;
         round++) {
        if (travel > 0.4)
            AW_TRY(plan_here(s, error));
        AW_TRY(correct_here(s, error));
        AW_TRY(aw_search_descend(search, &travel, error));
        /* Along a valley the point may wander for ever without fitting better. */
        double sum = aw_sum_of_squares(search->residuals, search->size);
        *converged = search->settled && (travel < 0.08 || (travel < 0.5 && sum > 0.98 * before));
        before = sum;
    }
    return AW_OK;
}

/* The sensors scatter as the residuals do, and no less than the solve is exact. With no sensor to
 * spare, they are taken to be as good as their makers say: 2%. */
static void conclude(const station *s, bool converged, aw_basin_outcome *out, aw_buffer *message)
{
    const aw_search *search = &s->search;
    int spare = search->size - search->count;
    double scatter =
        spare ? fmax(aw_student(spare) *
                         sqrt(aw_sum_of_squares(search->residuals, search->size) / spare),
                     1e-3)
              : 0.02;
    aw_key_matrix inverse;
    double scales[AW_MAX_FREE_KEYS];
    aw_normal_inverse(search, &inverse);
    for (int j = 0; j < search->count; j++) {
        const aw_free_key *u = &search->keys[j];
        double half = scatter * sqrt(inverse.at[j][j]);
        out->keys[j].value = aw_free_key_value(u, u->y);
        out->keys[j].low = aw_free_key_value(u, fmax(u->y - half, u->low));
        out->keys[j].high = aw_free_key_value(u, fmin(u->y + half, u->high));
        scales[j] =
            scatter * fmin(fmax(u->high - u->y, u->y - u->low) / half, 1) / aw_student(INFINITY);
        for (int k = 0; k <= j; k++)
            out->covariance.at[j][k] = out->covariance.at[k][j] =
                scales[j] * scales[k] * inverse.at[j][k];
        if (aw_free_key_bound(u))
            aw_buffer_print(message, "; %s sits on its %s bound", u->key, aw_free_key_bound(u));
    }
    double worst = 0, sum = 0;
    int suspect = 0;
    for (int k = 0, i = 0; k < s->basin->sensors; k++) {
        double ratio = s->basin->used[k] ? ratio_of(search->residuals[i++]) : NAN;
        out->fitted[k] = ratio * s->basin->measured[k];
        sum += s->basin->used[k] ? pow(ratio - 1, 2) : 0;
        suspect = fabs(ratio - 1) > worst ? k : suspect;
        worst = fmax(worst, fabs(ratio - 1));
    }
    out->misfit = sqrt(sum / search->size);
    out->error = s->error;
    for (int j = 0; j < search->count && !aw_fit_has_ranges(converged, out->misfit); j++)
        out->keys[j].low = out->keys[j].high = out->covariance.at[j][j] = NAN;
    if (worst > 0.15 && worst * worst > 0.5 * sum && spare > 1)
        aw_buffer_print(message, "; sensor %d (d%d) looks wild, as it is %s from the fit",
                        suspect + 1, suspect + 1, aw_percent(worst).text);
    else if (out->misfit > s->fitter->flag_above)
        aw_buffer_print(message, "; the structure does not explain this basin");
    aw_buffer_print(message, "%s%s%s", converged ? "" : "; the fit did not converge",
                    *s->doubt.text ? "; " : "", s->doubt.text);
}

/* Fits again with the shortest and the longest pulse, and stretches each range over both answers.
 * In the covariance the duration is spread evenly between those. */
static aw_status cover_pulses(station *s, aw_case *coarse, aw_basin_outcome *out, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_search *search = &s->search;
    const aw_search best = *search;
    const aw_basin_outcome alone = *out;
    double moves[AW_MAX_FREE_KEYS] = {0}, travel = 0;
    for (int end = 0; end < 2; end++) {
        AW_TRY(aw_case_set_number(coarse, AW_PULSE_KEY, s->fitter->pulses[end], error));
        AW_TRY(aw_free_keys_trials(&scratch, best.keys, best.count, s->fitter->session, coarse,
                                   &s->coarse, error));
        *search = best;
        search->enough = 0.02;
        search->iterations_left = MOST_ROUNDS;
        AW_TRY(aw_search_descend(search, &travel, error));
        for (int j = 0; j < best.count; j++) {
            const aw_free_key *u = &best.keys[j];
            double move = search->keys[j].y - u->y;
            out->keys[j].low = fmin(
                out->keys[j].low,
                aw_free_key_value(u, fmax(aw_free_key_y(u, alone.keys[j].low) + move, u->low)));
            out->keys[j].high = fmax(
                out->keys[j].high,
                aw_free_key_value(u, fmin(aw_free_key_y(u, alone.keys[j].high) + move, u->high)));
            moves[j] += end ? move : -move;
        }
    }
    for (int i = 0; i < best.count * best.count; i++)
        out->covariance.at[i / best.count][i % best.count] +=
            moves[i / best.count] * moves[i % best.count] / 12;
    return AW_OK;
}

aw_status aw_basin_fit(const aw_basin_fitter *fitter, const aw_basin *basin, aw_case *subject,
                       aw_basin_outcome *out, aw_error *error)
{
    AW_SCRATCH(pool);
    AW_SCRATCH(planned);
    double residuals[AW_MAX_SENSORS] = {0}, jacobian[AW_MAX_SENSORS * AW_MAX_FREE_KEYS] = {0};
    station s = {fitter, basin, .planned = &planned,
                 .search = {.count = fitter->count,
                            .residuals = residuals,
                            .jacobian = jacobian,
                            .iterations_left = MOST_ITERATIONS,
                            .evaluate = evaluate,
                            .context = &s}};
    memcpy(s.search.keys, fitter->keys, (size_t)fitter->count * sizeof *fitter->keys);
    for (int k = 0; k < basin->sensors; k++)
        if (basin->used[k])
            s.measured[s.search.size++] = basin->measured[k];
    AW_TRY(aw_case_get_number(subject, "tolerance", &s.tolerance, error));
    AW_TRY(aw_free_keys_trials(&pool, fitter->keys, fitter->count, fitter->session, subject,
                               &s.fine, error));
    AW_TRY(aw_case_set(subject, "error_check", "false", error));
    if (aw_case_has(subject, "budget"))
        AW_TRY(aw_case_set(subject, "budget", "null", error));
    AW_TRY(aw_case_set(subject, "tolerance", "0.1", error));
    AW_TRY(aw_free_keys_trials(&pool, fitter->keys, fitter->count, fitter->session, subject,
                               &s.coarse, error));
    bool converged = false;
    AW_TRY(converge(&s, &converged, error));
    AW_BUFFER(message);
    conclude(&s, converged, out, &message);
    aw_print(out->message, sizeof out->message, "%s", message.length ? message.text + 2 : "");
    bool known = isnan(*fitter->pulses) || !isnan(basin->pulse);
    return known || isnan(out->keys->low) ? AW_OK : cover_pulses(&s, subject, out, error);
}
