/* Complex arithmetic, with a wavenumber in each lane. */
#ifndef AW_METHODS_WAVENUMBER_KERNELS_COMPLEX_H
#define AW_METHODS_WAVENUMBER_KERNELS_COMPLEX_H

#include "methods/wavenumber/ground.h"

#include <stdint.h>

typedef double vec __attribute__((vector_size(AW_VECTOR_BITS / 8), may_alias));
typedef int64_t mask __attribute__((vector_size(AW_VECTOR_BITS / 8)));
typedef uint64_t bits __attribute__((vector_size(AW_VECTOR_BITS / 8)));
enum { LANES = sizeof(vec) / sizeof(double) };

typedef struct {
    vec re, im;
} cvec;

/* Sanitizers make inlined arithmetic very slow to compile. */
#ifdef __SANITIZE_ADDRESS__
#define KERNEL static inline
#else
#define KERNEL AW_INLINE
#endif

KERNEL vec all(double x)
{
    return x - (vec){0};
}

KERNEL vec pick(mask where, vec yes, vec no)
{
    return (vec)(((mask)yes & where) | ((mask)no & ~where));
}

KERNEL vec size_of(vec x)
{
    return (vec)((mask)x & INT64_MAX);
}

KERNEL vec root_of(vec x)
{
    vec out = x;
    for (int lane = 0; lane < LANES; lane++)
        out[lane] = sqrt(x[lane]);
    return out;
}

KERNEL cvec constant(double complex x)
{
    return (cvec){all(creal(x)), all(cimag(x))};
}

KERNEL cvec add(cvec a, cvec b)
{
    return (cvec){a.re + b.re, a.im + b.im};
}

KERNEL cvec sub(cvec a, cvec b)
{
    return (cvec){a.re - b.re, a.im - b.im};
}

KERNEL cvec neg(cvec a)
{
    return (cvec){-a.re, -a.im};
}

KERNEL cvec plus(cvec a, vec real)
{
    return (cvec){a.re + real, a.im};
}

KERNEL cvec times(cvec a, vec real)
{
    return (cvec){a.re * real, a.im * real};
}

KERNEL cvec mul(cvec a, cvec b)
{
    return (cvec){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/* c + a·b, and c − a·b. */
KERNEL cvec mul_add(cvec a, cvec b, cvec c)
{
    return (cvec){c.re + a.re * b.re - a.im * b.im, c.im + a.re * b.im + a.im * b.re};
}

KERNEL cvec mul_sub(cvec a, cvec b, cvec c)
{
    return (cvec){c.re - a.re * b.re + a.im * b.im, c.im - a.re * b.im - a.im * b.re};
}

KERNEL vec norm(cvec a)
{
    return a.re * a.re + a.im * a.im;
}

KERNEL cvec inverse(cvec a)
{
    vec over = 1 / norm(a);
    return (cvec){a.re * over, -a.im * over};
}

KERNEL cvec choose(mask where, cvec yes, cvec no)
{
    return (cvec){pick(where, yes.re, no.re), pick(where, yes.im, no.im)};
}

/* The root whose real part is not negative. */
KERNEL cvec square_root(cvec a)
{
    vec larger = root_of(0.5 * (root_of(norm(a)) + size_of(a.re))),
        smaller = 0.5 * a.im / (larger + 1e-300);
    vec signed_larger = (vec)((mask)larger | ((mask)a.im & INT64_MIN));
    return choose(a.re >= 0, (cvec){larger, smaller}, (cvec){size_of(smaller), signed_larger});
}

/* Adding this rounds a number to a whole one, which the sum's last bits then hold. */
static const double rounder = 0x1.8p52;

/* cos x + i·sin x, by Taylor's series within an eighth of a turn. These two stand here, and are not
 * a library's, so that they are inlined and round alike on every system. */
KERNEL cvec phase_of(vec x)
{
    vec shifted = x * M_2_PI + rounder, quarters = shifted - rounder;
    vec y = x - quarters * 1.5707963267341256 - quarters * 6.077100506506192e-11, y2 = y * y;
    vec c = all(-1 / 87178291200.0), s = all(-1 / 1307674368000.0);
    static const double over_factorials[] = {1 / 6227020800.0,
                                             1 / 479001600.0,
                                             -1 / 39916800.0,
                                             -1 / 3628800.0,
                                             1 / 362880.0,
                                             1 / 40320.0,
                                             -1 / 5040.0,
                                             -1 / 720.0,
                                             1 / 120.0,
                                             1 / 24.0,
                                             -1 / 6.0,
                                             -0.5,
                                             1,
                                             1};
    for (int k = 0; k < AW_COUNT(over_factorials); k += 2) {
        s = s * y2 + over_factorials[k];
        c = c * y2 + over_factorials[k + 1];
    }
    s *= y;
    bits turn = (bits)shifted;
    mask odd = -(mask)(turn & 1);
    return (cvec){(vec)((bits)pick(odd, s, c) ^ ((turn + 1) & 2) << 62),
                  (vec)((bits)pick(odd, c, s) ^ (turn & 2) << 62)};
}

/* e^−a, where the real part of a is not negative. */
KERNEL cvec decay_of(cvec a)
{
    static const double over_factorials[] = {1 / 479001600.0,
                                             1 / 39916800.0,
                                             1 / 3628800.0,
                                             1 / 362880.0,
                                             1 / 40320.0,
                                             1 / 5040.0,
                                             1 / 720.0,
                                             1 / 120.0,
                                             1 / 24.0,
                                             1 / 6.0,
                                             0.5,
                                             1,
                                             1};
    vec x = -pick(a.re < 200, a.re, all(200));
    vec shifted = x * M_LOG2E + rounder, halvings = shifted - rounder;
    vec y = x - halvings * 0.6931471803691238 - halvings * 1.9082149292705877e-10, sum = all(0);
    for (int k = 0; k < AW_COUNT(over_factorials); k++)
        sum = sum * y + over_factorials[k];
    return times(phase_of(-a.im), (vec)((bits)sum + ((bits)shifted << 52)));
}

KERNEL void store(cvec value, aw_panel_values *out, int first)
{
    *(vec *)(out->re + first) = value.re;
    *(vec *)(out->im + first) = value.im;
}

/* A bit for each lane that is above zero, from bit `first` on. */
KERNEL unsigned positive_lanes(vec x, int first)
{
    unsigned found = 0;
    for (int lane = 0; lane < LANES; lane++)
        found |= (unsigned)(x[lane] > 0) << (first + lane);
    return found;
}

/* The roots x of (a·x − a1)(b·x − a2) + coupling²·x = 0, which are the squares of the exponents of
 * the two waves in a transversely isotropic solid. */
KERNEL void exponents_squared(cvec a, cvec b, cvec a1, cvec a2, cvec coupling, cvec over_ab,
                              cvec x[2])
{
    cvec mean =
             times(mul(mul_sub(coupling, coupling, mul_add(a, a2, mul(b, a1))), over_ab), all(0.5)),
         product = mul(mul(a1, a2), over_ab), root = square_root(sub(mul(mean, mean), product));
    x[0] = add(mean, choose(mean.re * root.re + mean.im * root.im >= 0, root, neg(root)));
    x[1] = mul(product, inverse(x[0]));
}

#endif
