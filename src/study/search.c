#include "study/search.h"

#include <cminpack.h>
#include <math.h>
#include <string.h>

enum { MOST = AW_MAX_FREE_KEYS, STOP = -1 };

typedef struct {
    aw_search *search;
    double origin[MOST]; /* the angles at the start */
    bool begun;
    aw_status status;
    aw_error *error;
} descent;

static aw_status differentiate(const aw_search *s, aw_error *error)
{
    double y[MOST] = {0}, steps[MOST] = {0};
    for (int j = 0; j < s->count; j++) {
        const aw_free_key *u = &s->keys[j];
        y[j] = u->y;
        if (u != s->held)
            steps[j] =
                (2 * u->y > u->low + u->high ? -1 : 1) * fmin(1e-4, 0.1 * (u->high - u->low));
    }
    AW_TRY(s->evaluate(s->context, y, steps, s->jacobian, error));
    for (int j = 0; j < s->count; j++)
        for (int i = 0; i < s->size; i++) {
            double *entry = &s->jacobian[(size_t)j * s->size + i];
            *entry = steps[j] != 0 ? (*entry - s->residuals[i]) / steps[j] : 0;
        }
    return AW_OK;
}

/* MINPACK has no bounds, so it turns an angle, whose sine spans the range. */
static double y_at(const descent *d, int j, double turn)
{
    const aw_free_key *u = &d->search->keys[j];
    return u == d->search->held
               ? u->y
               : (u->low + u->high) / 2 + (u->high - u->low) / 2 * sin(d->origin[j] + turn);
}

/* Takes a point that MINPACK has accepted. Returns how far it moved. */
static double accept_point(const descent *d, const double *turns, const double *residuals)
{
    aw_search *s = d->search;
    double move = 0;
    for (int j = 0; j < s->count; j++) {
        double y = y_at(d, j, turns[j]);
        move = fmax(move, fabs(y - s->keys[j].y));
        s->keys[j].y = y;
    }
    memcpy(s->residuals, residuals, (size_t)s->size * sizeof *residuals);
    if (s->moved)
        s->moved(s->context);
    return move;
}

static int minpack_calls(void *context, int m, int n, const double *turns, double *residuals,
                         double *jacobian, int stride, int wanted)
{
    descent *d = context;
    aw_search *s = d->search;
    if (wanted == 1) {
        double y[MOST] = {0};
        for (int j = 0; j < n; j++)
            y[j] = y_at(d, j, turns[j]);
        aw_status status = s->evaluate(s->context, y, NULL, residuals, d->error);
        /* A trial point that is no valid model just counts as a bad one. */
        for (int i = 0; i < m && status != AW_OK; i++)
            residuals[i] = 10 * fabs(s->residuals[i]) + 1;
        d->status = status == AW_INTERRUPTED || !d->begun ? status : AW_OK;
        return d->status == AW_OK ? 0 : STOP;
    }
    s->settled = accept_point(d, turns, residuals) < s->enough && d->begun;
    d->begun = true;
    if (s->settled || s->iterations_left-- <= 0)
        return STOP;
    d->status = differentiate(s, d->error);
    for (int j = 0; j < n; j++) {
        double slope = (s->keys[j].high - s->keys[j].low) / 2 * cos(d->origin[j] + turns[j]);
        for (int i = 0; i < m; i++)
            jacobian[(size_t)j * stride + i] = slope * s->jacobian[(size_t)j * m + i];
    }
    return d->status == AW_OK ? 0 : STOP;
}

aw_status aw_search_descend(aw_search *search, double *travel, aw_error *error)
{
    AW_SCRATCH(scratch);
    descent d = {search, .error = error};
    int m = search->size, n = search->count, pivots[MOST], evaluations = 0, jacobians = 0;
    double *work = NULL, turns[MOST] = {0}, scales[MOST], start[MOST], small[4][MOST];
    AW_NEW(&scratch, work, (size_t)m * (n + 2));
    for (int j = 0; j < n; j++) {
        const aw_free_key *u = &search->keys[j];
        scales[j] = (u->high - u->low) / 2;
        start[j] = u->y;
        /* On the bound itself the sine has no slope to follow. */
        d.origin[j] = asin(fmax(fmin((u->y - u->low) / scales[j] - 1, 0.9995), -0.9995));
    }
    search->settled = false;
    int info = lmder(minpack_calls, &d, m, n, turns, work, work + 2 * (size_t)m, m, 1e-6, 1e-7, 0,
                     400, scales, 2, 1, 0, &evaluations, &jacobians, pivots, small[0], small[1],
                     small[2], small[3], work + m);
    AW_TRY(d.status);
    accept_point(&d, turns, work);
    search->settled = search->settled || (info > 0 && info != 5);
    *travel = 0;
    for (int j = 0; j < n; j++)
        *travel = fmax(*travel, fabs(search->keys[j].y - start[j]));
    return AW_OK;
}
