/* The modified Bessel function K of a complex argument, which no library of the system has. Only
 * the ratio of neighbouring orders is needed, and that cannot overflow. */
#ifndef AW_METHODS_WAVENUMBER_KERNELS_BESSEL_H
#define AW_METHODS_WAVENUMBER_KERNELS_BESSEL_H

#include "methods/wavenumber/kernels/complex.h"

/* Within this size of the argument the series is the shorter way. */
static const double series_radius = 4;

/* z·K₁/K₀, from the power series of K₀ and the Wronskian I₀K₁ + I₁K₀ = 1/z. */
KERNEL cvec ratio_by_series(cvec z)
{
    enum { TERMS = 17 };
    static const double euler = 0.5772156649015329;
    cvec quarter = times(mul(z, z), all(0.25)), term = constant(1), logarithm = z;
    cvec i0 = term, z_i1 = constant(0), rest = z_i1;
    vec squared = norm(quarter);
    for (int lane = 0; lane < LANES; lane++) {
        logarithm.re[lane] = 0.25 * log(squared[lane]) + euler;
        logarithm.im[lane] = atan(z.im[lane] / z.re[lane]);
    }
    double harmonic = 0;
    _Pragma("GCC unroll 17") for (int j = 1; j <= TERMS; j++)
    {
        term = times(mul(term, quarter), all(1.0 / (j * j)));
        harmonic += 1.0 / j;
        i0 = add(i0, term);
        z_i1 = add(z_i1, times(term, all(2 * j)));
        rest = add(rest, times(term, all(harmonic)));
    }
    cvec k0 = mul_sub(logarithm, i0, rest);
    return mul(mul_sub(z_i1, k0, constant(1)), inverse(mul(i0, k0)));
}

/* The same by Temme's backward recurrence, whose error falls as exp(−4√(steps·|z|)). */
KERNEL cvec ratio_by_recurrence(cvec z, double least)
{
    cvec own = constant(1), above = constant(0);
    for (int j = 3 + (int)(56 / least); j > 0; j--) {
        cvec below =
            sub(mul(times(plus(z, all(j)), all(2)), own), times(above, all((j + 0.5) * (j + 0.5))));
        above = own;
        own = below;
    }
    return sub(plus(z, all(0.5)), times(mul(above, inverse(own)), all(0.25)));
}

/* z·K_n′(z)/K_n(z), where the real part of z is not negative. */
static cvec log_slope_of_k(int order, cvec z)
{
    vec size = root_of(norm(z));
    mask small = size < series_radius;
    double least = INFINITY, most = 0;
    for (int lane = 0; lane < LANES; lane++) {
        least = size[lane] < least ? size[lane] : least;
        most = size[lane] > most ? size[lane] : most;
    }
    cvec ratio = most < series_radius ? z : ratio_by_recurrence(z, fmax(least, series_radius));
    if (least < series_radius)
        ratio = choose(small, ratio_by_series(z), ratio);
    for (int n = 1; n <= order; n++)
        ratio = plus(mul(mul(z, z), inverse(ratio)), all(2 * n));
    return plus(neg(ratio), all(order));
}

#endif
