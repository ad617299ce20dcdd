/* docs/dispersion.md describes the method. */
#include "methods/modes/count.h"

#include <complex.h>
#include <stdint.h>

typedef int64_t mask __attribute__((vector_size(sizeof(aw_lanes))));

/* These are macros, as no function may hand over a vector that the plainest processor lacks. */
#define PICK(test, a, b) ((aw_lanes)(((mask)(test) & (mask)(a)) | (~(mask)(test) & (mask)(b))))
#define ALL(x) ((aw_lanes){0} + (x))
#define ONE_IF(test) PICK(test, ALL(1.0), ALL(0.0))
#define SIZE(x) PICK((x) < 0, -(x), x)

typedef struct {
    aw_lanes uu, uw, ww;
} stiffness;

/* A lamina's upper face in symmetric and in antisymmetric motion; its modes between fixed faces;
 * and what takes their poles out of the determinant. */
typedef struct {
    stiffness face[2];
    aw_lanes held, scale;
} lamina_terms;

/* tanh(νd)/ν as sine/cosine, where the second is cos|ν|d or 1; and the half-waves across 2d. */
typedef struct {
    aw_lanes sine, cosine, halves;
} wave;

/* The series hold for either sign of ν², and doubling takes them to the whole thickness. */
AW_INLINE void cross(const aw_lanes *square, double d, wave *out)
{
    static const double thick = 400;
    aw_lanes x = *square * d * d, root, sine = ALL(1.0), cosine = sine;
    double most = 0;
    int doublings = 0;
    for (int i = 0; i < AW_LANES; i++) {
        root[i] = sqrt(fabs((*square)[i]));
        double own = x[i] > thick ? 0 : fabs(x[i]);
        most = own > most ? own : most;
    }
    *out = (wave){1 / root, cosine};
    if (isinf(d))
        return;
    aw_lanes part = PICK(x > thick, ALL(0.0), x);
    for (; most > 1 && doublings < 40; doublings++) {
        most /= 4;
        part *= 0.25;
    }
#pragma GCC unroll 8
    for (int j = 8; j > 0; j--) {
        sine = 1 + sine * (part * (1.0 / (2 * j * (2 * j + 1))));
        cosine = 1 + cosine * (part * (1.0 / (2 * j * (2 * j - 1))));
    }
    for (int j = 0; j < doublings; j++) {
        aw_lanes next = cosine * cosine + part * sine * sine;
        sine *= cosine;
        cosine = next;
        part *= 4;
    }
    out->sine = PICK(x > thick, out->sine, d * sine / PICK(x > 0, cosine, ALL(1.0)));
    out->cosine = PICK(x > 0, ALL(1.0), cosine);
    for (int i = 0; i < AW_LANES; i++)
        out->halves[i] = x[i] < 0 ? (int)(root[i] * d * M_2_PI) : 0;
}

/* The modes between faces that slide are known, and holding those takes some away. */
AW_INLINE void isotropic_terms(const aw_lamina *own, const aw_lanes *omega,
                               const aw_lanes *wavenumber, lamina_terms *out)
{
    aw_lanes k = *wavenumber, inertia = own->density * *omega * *omega, kk = k * k,
             pp = kk - inertia * (1 / own->c11), qq = kk - inertia * (1 / own->c44),
             gamma = kk + qq;
    wave p, q;
    cross(&pp, own->thickness / 2, &p);
    cross(&qq, own->thickness / 2, &q);
    aw_lanes a = p.sine * q.cosine, b = q.sine * p.cosine, sines = p.sine * q.sine,
             cosines = p.cosine * q.cosine, even = pp * a - kk * b, odd = qq * b - kk * a,
             over = 1 / (even * odd), first = odd * over, second = even * over;
    *out = (lamina_terms){
        {{-inertia * pp * sines * first, own->c44 * k * (2 * pp * a - gamma * b) * first,
          -inertia * cosines * first},
         {-inertia * cosines * second, own->c44 * k * (2 * qq * b - gamma * a) * second,
          -inertia * qq * sines * second}},
        ONE_IF(pp < 0) + p.halves + q.halves,
        4 * even * odd / (inertia * inertia)};
    out->held -= ONE_IF(out->face[0].uu < 0) + ONE_IF(out->face[1].uu < 0);
}

/* The two exponents may be a complex pair, so this takes a lane at a time. */
static void anisotropic_terms(const aw_lamina *own, double omega, double k, int i,
                              lamina_terms *out)
{
    double inertia = own->density * omega * omega, a1 = own->c11 * k * k - inertia,
           a2 = own->c44 * k * k - inertia, b = (own->c13 + own->c44) * k,
           both = own->c33 * own->c44,
           middle = (own->c33 * a1 + own->c44 * a2 - b * b) / (2 * both), d = own->thickness / 2,
           cosines = 1, halves[2] = {0, 0};
    double complex apart = csqrt(middle * middle - a1 * a2 / both), x[2], p[2];
    apart = cabs(apart) < 1e-6 * fabs(middle) ? 1e-6 * middle : apart;
    for (int j = 0; j < 2; j++) {
        x[j] = middle + (j ? -apart : apart);
        double complex nu = csqrt(x[j]);
        p[j] = (isinf(d) ? 1 : ctanh(nu * d)) / nu;
        if (cimag(x[j]) == 0 && creal(x[j]) < 0 && isfinite(d)) {
            cosines *= cos(cabs(nu) * d);
            halves[j] = floor(cabs(nu) * d * M_2_PI);
        }
    }
    double slope = creal((p[0] - p[1]) / (x[0] - x[1])),
           xd = creal((x[0] * p[0] - x[1] * p[1]) / (x[0] - x[1])), pp = creal(p[0] * p[1]),
           g = a1 * slope - own->c44 * xd, h = a2 * slope - own->c33 * xd;
    out->face[0].uu[i] = -own->c44 * a1 * pp / g;
    out->face[0].uw[i] = own->c44 * (b * xd / g + k);
    out->face[0].ww[i] = -both / g;
    out->face[1].uu[i] = -both / h;
    out->face[1].uw[i] = -own->c13 * k - own->c33 * b * xd / h;
    out->face[1].ww[i] = -own->c33 * a2 * pp / h;
    out->held[i] = (a1 < 0) +
                   (a1 > 0 && a2 > 0 ? fabs(halves[0] - halves[1]) : halves[0] + halves[1]) -
                   (out->face[0].uu[i] < 0) - (out->face[1].uu[i] < 0);
    out->scale[i] = 4 * g * h * pow(cosines / both, 2);
}

/* A Love wave has only u, and sound only w. The other has a stiffness of 1 or of 0. */
AW_INLINE void scalar_terms(const aw_lamina *own, bool love, const aw_lanes *omega,
                            const aw_lanes *k, lamina_terms *out)
{
    aw_lanes inertia = own->density * *omega * *omega, one = ALL(1.0), zero = ALL(0.0);
    *out = (lamina_terms){{{zero, zero, one}, {zero, zero, one}}, zero, one};
    if (love && own->fluid)
        return;
    aw_lanes square =
        love ? (own->c66 * *k * *k - inertia) * (1 / own->c44) : *k * *k - inertia * (1 / own->c11);
    wave w;
    cross(&square, own->thickness / 2, &w);
    aw_lanes tangent = w.sine / w.cosine;
    out->held = w.halves + (love ? zero : ONE_IF(square < 0));
    out->scale = w.sine * w.cosine * (love ? one / own->c44 : square / inertia);
    if (love) {
        out->face[0].uu = own->c44 * square * tangent;
        out->face[1].uu = own->c44 / tangent;
    } else {
        out->face[0].ww = -inertia / (square * tangent);
        out->face[1].ww = -inertia * tangent;
    }
}

AW_INLINE void terms_of(const aw_lamina *own, bool love, const aw_lanes *omega, const aw_lanes *k,
                        lamina_terms *out)
{
    if (love || own->fluid)
        scalar_terms(own, love, omega, k, out);
    else if (own->isotropic)
        isotropic_terms(own, omega, k, out);
    else
        for (int i = 0; i < AW_LANES; i++)
            anisotropic_terms(own, (*omega)[i], (*k)[i], i, out);
}

/* Counts a node's pivot, and inverts it. Where only fluid meets there, u is idle, and the count of
 * w's mere inertia is left out. */
AW_INLINE void take_pivot(stiffness *pivot, bool solid, bool love, aw_tally *tally,
                          aw_lanes inverse[2][2])
{
    pivot->uu += solid ? 0 : 1;
    aw_lanes determinant = pivot->uu * pivot->ww - pivot->uw * pivot->uw;
    determinant = PICK(determinant == 0, 1e-17 * (pivot->uw * pivot->uw + 1), determinant);
    aw_lanes over = 1 / determinant;
    tally->count +=
        PICK(determinant < 0, ALL(1.0), 2 * ONE_IF(pivot->uu < 0)) - (double)(!solid && !love);
    tally->size *= love ? pivot->uu : determinant;
    inverse[0][0] = pivot->ww * over;
    inverse[0][1] = inverse[1][0] = -pivot->uw * over;
    inverse[1][1] = pivot->uu * over;
}

AW_INLINE void pass_bond(double bond, stiffness *z, aw_tally *tally, aw_condensed_face *out)
{
    aw_lanes pivot = z->uu + bond, over = 1 / pivot;
    tally->count += ONE_IF(pivot < 0);
    tally->size *= pivot;
    *out = (aw_condensed_face){{{bond * over, -z->uw * over}, {ALL(0.0), ALL(1.0)}}, {{over}}};
    *z = (stiffness){z->uu * bond * over, z->uw * bond * over, z->ww - z->uw * z->uw * over};
}

AW_INLINE void pass_layer(const lamina_terms *t, bool solid, bool love, stiffness *z,
                          aw_tally *tally, aw_condensed_face *out)
{
    const stiffness own = {(t->face[0].uu + t->face[1].uu) * 0.5,
                           (t->face[0].uw + t->face[1].uw) * 0.5,
                           (t->face[0].ww + t->face[1].ww) * 0.5},
                    across = {t->face[0].uu - own.uu, t->face[0].uw - own.uw,
                              t->face[0].ww - own.ww};
    stiffness pivot = {own.uu + z->uu, z->uw - own.uw, own.ww + z->ww};
    aw_lanes(*x)[2] = out->transfer, (*g)[2] = out->yielding;
    take_pivot(&pivot, solid, love, tally, g);
    tally->count += t->held;
    tally->size *= t->scale;
    for (int i = 0; i < 2; i++) {
        x[i][0] = g[i][1] * across.uw - g[i][0] * across.uu;
        x[i][1] = g[i][1] * across.ww - g[i][0] * across.uw;
    }
    *z = (stiffness){own.uu + across.uu * x[0][0] - across.uw * x[1][0],
                     own.uw + across.uu * x[0][1] - across.uw * x[1][1],
                     own.ww + across.uw * x[0][1] - across.ww * x[1][1]};
}

AW_WIDEST void aw_stack_count(const aw_stack *stack, const aw_lanes *omega, const aw_lanes *k,
                              aw_tally *out, aw_condensed_face *faces)
{
    static const double rigid = 1e30;
    int count = stack->laminae.count;
    bool solid = stack->fixed_bottom; /* whether what lies below the next face is */
    stiffness z = {ALL(rigid * solid), ALL(0.0), ALL(rigid * solid)};
    aw_tally tally = {ALL(0.0), ALL(1.0)};
    aw_condensed_face face = {{{{0}}}};
    for (int i = count - 1; i >= 0; i--) {
        const aw_lamina *own = &stack->laminae.items[i];
        lamina_terms t = {.held = {0}};
        if (own->thickness > 0)
            terms_of(own, stack->love, omega, k, &t);
        if (own->thickness == 0) {
            pass_bond(own->c44, &z, &tally, &face);
        } else if (isinf(own->thickness)) {
            z = (stiffness){z.uu + t.face[0].uu,
                            z.uw + (i + 1 == count ? t.face[0].uw : -t.face[0].uw),
                            z.ww + t.face[0].ww};
            face = (aw_condensed_face){{{ALL(1.0), ALL(0.0)}, {ALL(0.0), ALL(1.0)}}};
        } else {
            pass_layer(&t, solid || !own->fluid, stack->love, &z, &tally, &face);
        }
        solid = !own->fluid || (solid && isinf(own->thickness));
        if (faces)
            faces[i] = face;
    }
    z.ww += stack->love ? 1 : 0;
    take_pivot(&z, solid, stack->love, &tally, (faces ? &faces[count] : &face)->yielding);
    *out = (aw_tally){tally.count, SIZE(tally.size)};
}

double aw_lamina_limit(const aw_lamina *own, bool love)
{
    enum { ANGLES = 2000 };
    double least = own->fluid ? (love ? INFINITY : own->c11)
                   : love     ? own->c66
                              : fmin(own->c44, own->c11);
    for (int i = 1; i < ANGLES && !own->isotropic && !own->fluid && !love; i++) {
        double t = tan(M_PI_2 * i / ANGLES), a = own->c11 + own->c44 * t * t,
               b = own->c44 + own->c33 * t * t;
        least = fmin(least, (a + b - hypot(a - b, 2 * (own->c13 + own->c44) * t)) / 2);
    }
    return sqrt(least / own->density);
}

static void count_stack(const void *stack, const aw_lanes *omega, const aw_lanes *k, aw_tally *out)
{
    aw_stack_count(stack, omega, k, out, NULL);
}

aw_guide aw_stack_guide(const aw_stack *stack)
{
    aw_guide out = {count_stack, stack, INFINITY, AW_FASTEST_MODE, .steps = 400, .nudge = 1e-5};
    for (const aw_lamina *own = stack->laminae.items;
         own < stack->laminae.items + stack->laminae.count; own++) {
        if (own->thickness > 0)
            out.slowest = fmin(out.slowest, aw_lamina_slowest(own));
        if (isinf(own->thickness))
            out.ceiling = fmin(out.ceiling, aw_lamina_limit(own, stack->love));
    }
    return out;
}
