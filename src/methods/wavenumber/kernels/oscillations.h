/* The oscillating factors of the integrands, at the points of a panel. */
#ifndef AW_METHODS_WAVENUMBER_KERNELS_OSCILLATIONS_H
#define AW_METHODS_WAVENUMBER_KERNELS_OSCILLATIONS_H

#include "methods/wavenumber/kernels/complex.h"

/* The system's J_n takes a number at a time, and would be most of a small solve. So the low orders
 * have their series below this argument, and Hankel's expansion above; both then hold to 1e-11. */
static const double asymptotic_from = 13;
enum { LOW_ORDERS = 5 };

/* n!·(2/x)^n·J_n(x), which is 1 at 0. */
KERNEL vec j_series(int n, vec x, double most)
{
    vec sum = all(1), quarter = -0.25 * x * x;
    for (int j = 7 + (int)(1.65 * most); j > 0; j--)
        sum = 1 + sum * (quarter * (1.0 / (j * (j + n))));
    return sum;
}

KERNEL vec j_asymptotic(int n, vec x, double least)
{
    vec over = 1 / x, term = all(1), parts[2] = {all(1), all(0)};
    for (int j = 1, terms = 4 + (int)(230 / least); j <= terms; j++) {
        term *= over * ((j % 2 ? 1 : -1) * (4 * n * n - (2 * j - 1) * (2 * j - 1)) / (8.0 * j));
        parts[j % 2] += term;
    }
    cvec phase = phase_of(x - (2 * n + 1) * M_PI_4);
    return root_of(M_2_PI * over) * (parts[0] * phase.re - parts[1] * phase.im);
}

/* J_n at rising arguments that are not negative; or, if `normalised`, as in j_series(). */
static vec bessel_j(int n, vec x, bool normalised)
{
    double least = x[0], most = x[LANES - 1];
    vec small = all(0), large = small, power = all(1);
    if (n >= LOW_ORDERS) {
        for (int lane = 0; lane < LANES; lane++)
            large[lane] = jn(n, x[lane]);
        return large;
    }
    for (int j = 1; j <= n; j++)
        power *= x * (0.5 / j);
    if (least < asymptotic_from)
        small = j_series(n, x, fmin(most, asymptotic_from)) * (normalised ? all(1) : power);
    if (most >= asymptotic_from)
        large = j_asymptotic(n, x, fmax(least, asymptotic_from)) / (normalised ? power : all(1));
    return pick(x < asymptotic_from, small, large);
}

/* The spherical j_n. Its recurrence is stable upwards as far as x, and beyond that in ratios. */
static vec spherical_j(int n, vec x)
{
    cvec phase = phase_of(x);
    vec over = 1 / x, before = phase.re * over, value = phase.im * over, ratio = all(0);
    for (int j = 1; j <= n; j++) {
        vec next = pick(x >= j, (2 * j - 1) * over * value - before, value);
        before = value;
        value = next;
    }
    for (int j = x[0] < n ? n + 24 : 0; j > x[0]; j--) {
        ratio = pick(x < j, x / (2 * j + 1 - x * ratio), all(1));
        value *= j <= n ? ratio : all(1);
    }
    return value;
}

static void oscillate(const aw_oscillation *o, bool along_line, const aw_panel *panel,
                      aw_panel *out)
{
    for (int lane = 0; lane < AW_PANEL; lane += LANES) {
        vec k = *(const vec *)(panel->k + lane), x = k * o->radius, value;
        if (along_line) {
            cvec phase = phase_of(k * o->offset);
            value = o->order ? phase.im : phase.re;
        } else if (o->spread == AW_PLATE_PAIR) {
            value = spherical_j(o->order, x);
        } else {
            value = o->offset > 0 ? bessel_j(o->order, k * o->offset, false) : all(1);
        }
        if (o->spread == AW_OVER_STRIP)
            value *= phase_of(x).im / x;
        else if (o->spread == AW_ON_RING)
            value *= bessel_j(o->spread_order, x, false);
        else if (o->spread >= AW_UNDER_PLATE)
            value *= spherical_j(o->spread_order, x);
        else if (o->spread != AW_CONCENTRATED)
            value *= bessel_j(o->spread == AW_UNIFORM ? 1 : 2, x, true);
        for (int j = 0; j < o->power; j++)
            value *= k;
        *(vec *)(out->k + lane) = value;
    }
}

/* Σ weights·values over some panels. */
static double complex weighted_sum(const aw_panel *weights, const aw_panel_values *values,
                                   int count)
{
    enum { VECTORS = AW_PANEL / LANES };
    cvec sums[VECTORS];
    double complex total = 0;
    for (int v = 0; v < VECTORS; v++)
        sums[v] = constant(0);
    for (int p = 0; p < count; p++)
        for (int v = 0; v < VECTORS; v++)
            sums[v] =
                add(sums[v],
                    times((cvec){((const vec *)values[p].re)[v], ((const vec *)values[p].im)[v]},
                          ((const vec *)weights[p].k)[v]));
    for (int i = 0; i < AW_PANEL; i++)
        total += CMPLX(sums[i / LANES].re[i % LANES], sums[i / LANES].im[i % LANES]);
    return total;
}

#endif
