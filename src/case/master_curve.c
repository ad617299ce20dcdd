#include "case/master_curve.h"

#include "base/nonnegative.h"

#include <complex.h>

enum { MOST_TERMS = 80 };

/* Term 0 is the long-term modulus. */
typedef struct {
    int count;
    double times[MOST_TERMS], moduli[MOST_TERMS];
    double misfit, phase_misfit; /* the largest */
    double mean;                 /* of the first, as a root mean square */
} series;

static double complex term_at(const series *s, int k, double omega)
{
    return k ? I * omega * s->times[k] / (1 + I * omega * s->times[k]) : 1;
}

static double complex modulus_at(const series *s, double omega)
{
    double complex sum = 0;
    for (int k = 0; k < s->count; k++)
        sum += s->moduli[k] * term_at(s, k, omega);
    return sum;
}

/* The size of the curve's nearest point. */
static double size_near(const aw_curve *curve, double omega)
{
    const aw_curve_point *best = curve->items;
    for (const aw_curve_point *p = best; p < curve->items + curve->count; p++)
        best = fabs(log(p->omega / omega)) < fabs(log(best->omega / omega)) ? p : best;
    return best->modulus;
}

/* One step of Gauss and Newton: |E| is linear in the terms along the phase that E has so far. A
 * slight penalty on their second differences decides what the points leave open. Measured phases
 * are rougher than moduli, and count for less. */
static aw_status improve(const aw_curve *curve, series *s, aw_error *error)
{
    AW_SCRATCH(scratch);
    int rows = 2 * curve->count + s->count;
    double *a = NULL, *b = NULL;
    AW_NEW(&scratch, a, (size_t)rows * s->count);
    AW_NEW(&scratch, b, rows);
    for (int i = 0; i < curve->count; i++) {
        const aw_curve_point *p = &curve->items[i];
        double complex along = cexp(-I * carg(modulus_at(s, p->omega))),
                       measured = isnan(p->phase) ? 0 : 0.3 * cexp(-I * p->phase);
        b[2 * i] = 1;
        for (int k = 0; k < s->count; k++) {
            double complex term = term_at(s, k, p->omega) / p->modulus;
            a[k * rows + 2 * i] = creal(term * along);
            a[k * rows + 2 * i + 1] = cimag(term * measured);
        }
    }
    for (int k = 2; k + 1 < s->count; k++)
        for (int side = -1; side <= 1; side++)
            a[(k + side) * rows + 2 * curve->count + k] =
                (side ? 1 : -2) * fmax(s->mean, 1e-3) / size_near(curve, 1 / s->times[k]);
    AW_TRY(aw_solve_nonnegative(rows, s->count, a, b, s->moduli, error));
    s->misfit = s->phase_misfit = s->mean = 0;
    for (const aw_curve_point *p = curve->items; p < curve->items + curve->count; p++) {
        double complex found = modulus_at(s, p->omega);
        s->misfit = fmax(s->misfit, fabs(cabs(found) / p->modulus - 1));
        s->mean = hypot(s->mean, (cabs(found) / p->modulus - 1) / sqrt(curve->count));
        s->phase_misfit = fmax(s->phase_misfit, fabs(carg(found) - p->phase));
    }
    return AW_OK;
}

/* The times are round powers of ten, and reach a little beyond the curve. */
static aw_status fit(const aw_curve *curve, aw_range omega, double per_decade, series *s,
                     aw_error *error)
{
    int first = (int)floor(-per_decade * log10(10 * omega.high)),
        last = (int)ceil(-per_decade * log10(omega.low / 3));
    *s = (series){.count = last - first + 2, .moduli = {1}};
    if (s->count > MOST_TERMS) {
        s->count = 0;
        s->mean = s->misfit = INFINITY;
        return AW_OK;
    }
    for (int k = 1; k < s->count; k++)
        s->times[k] = pow(10, (first + k - 1) / per_decade);
    for (int round = 0; round < 5; round++)
        AW_TRY(improve(curve, s, error));
    return AW_OK;
}

aw_status aw_curve_fit(aw_pool *pool, const aw_curve *curve, aw_material *m, aw_error *error)
{
    aw_range omega = {INFINITY, 0};
    for (const aw_curve_point *p = curve->items; p < curve->items + curve->count; p++)
        omega = (aw_range){fmin(omega.low, p->omega), fmax(omega.high, p->omega)};
    series best, closer;
    AW_TRY(fit(curve, omega, 1, &best, error));
    /* More terms cost every step, so they must earn their place. */
    for (int per_decade = 2; per_decade <= 3 && best.misfit > 1e-3; per_decade++) {
        AW_TRY(fit(curve, omega, per_decade, &closer, error));
        if (!(closer.mean < 0.8 * best.mean))
            break;
        best = closer;
    }
    m->prony.long_term = best.moduli[0];
    AW_NEW(pool, m->prony.terms.items, MOST_TERMS);
    for (int k = 1; k < best.count; k++)
        if (best.moduli[k] > 0)
            m->prony.terms.items[m->prony.terms.count++] =
                (aw_prony_term){best.moduli[k], best.times[k]};
    m->curve.hertz = (aw_range){omega.low / (2 * M_PI), omega.high / (2 * M_PI)};
    m->curve.misfit = best.misfit;
    m->curve.phase_misfit = best.phase_misfit;
    return AW_OK;
}
