/* The response of flat layers. Each slice's stiffness is condensed towards the source, from above
 * and from below, and the displacement is then handed back out. docs/wavenumber.md has the
 * formulas. */
#ifndef AW_METHODS_WAVENUMBER_KERNELS_LAYERS_H
#define AW_METHODS_WAVENUMBER_KERNELS_LAYERS_H

#include "methods/wavenumber/kernels/complex.h"
#include "methods/wavenumber/slices.h"

/* A symmetric matrix over U and W. Where a wave has only one of them, the other has a stiffness of
 * 1 and stays at rest. */
typedef struct {
    cvec uu, uw, ww;
} stiffness;

/* What a sweep leaves at a slice: the far side's displacement from the near side's, or at a
 * receiver level the stiffness of all that lies beyond. */
typedef struct {
    cvec transfer[2][2];
    stiffness beyond;
} passage;

/* Stiff enough to hold any ground still. */
static const double rigid = 1e40;

/* tanh(νh/2)/ν, given e = exp(−νh) and 1/(1 + e). */
KERNEL cvec half_tanh(cvec e, cvec over_sum, cvec over_nu)
{
    return mul(mul(plus(neg(e), all(1)), over_sum), over_nu);
}

/* The upper face's stiffness in symmetric and in antisymmetric motion. The two waves enter through
 * divided differences, which hold where they coincide, as they do in a static load. */
KERNEL void solid_stiffness(const aw_slice *slice, const aw_tuned_slice *t, vec k, bool finite,
                            stiffness out[2])
{
    cvec c33 = constant(t->moduli.c33), c44 = constant(t->moduli.c44),
         inertia = constant(t->inertia);
    cvec a1 = add(times(constant(t->moduli.c11), k * k), inertia),
         a2 = add(times(c44, k * k), inertia),
         b = times(constant(t->moduli.c13 + t->moduli.c44), k), x[2];
    if (slice->isotropic) {
        x[0] = plus(constant(t->p_squared), k * k);
        x[1] = plus(constant(t->s_squared), k * k);
    } else {
        exponents_squared(c44, c33, a1, a2, b, constant(t->over_c33_c44), x);
    }
    cvec nu[2] = {square_root(x[0]), square_root(x[1])}, p[2] = {inverse(nu[0]), inverse(nu[1])};
    cvec over_both = mul(p[0], inverse(add(nu[0], nu[1]))), slope = constant(0);
    if (finite) {
        vec h = all(slice->thickness);
        cvec e[2], over[2], apart = sub(nu[0], nu[1]), delta = times(apart, h),
                            series = constant(1 / 120.0);
        for (int i = 0; i < 2; i++) {
            e[i] = decay_of(times(nu[i], h));
            over[i] = inverse(plus(e[i], all(1)));
            p[i] = half_tanh(e[i], over[i], p[i]);
        }
        static const double terms[] = {-1 / 24.0, 1 / 6.0, -0.5, 1};
        for (int i = 0; i < AW_COUNT(terms); i++)
            series = plus(mul(series, delta), all(terms[i]));
        cvec fall = choose(norm(delta) < 1e-4, times(mul(e[1], series), h),
                           mul(sub(e[1], e[0]), inverse(apart)));
        slope = times(mul(fall, mul(over[0], over[1])), all(2));
    }
    cvec d = mul(sub(slope, p[1]), over_both), xd = mul_add(x[0], d, p[1]), bx = mul(b, xd),
         pp = mul(p[0], p[1]), both = constant(t->moduli.c33 * t->moduli.c44);
    cvec over_g = inverse(mul_sub(a1, d, mul(c44, xd)));
    out[0] = (stiffness){mul(mul(c44, a1), mul(pp, over_g)), mul(c44, plus(mul(bx, over_g), -k)),
                         mul(both, over_g)};
    if (!finite)
        return;
    cvec over_h = inverse(mul_sub(a2, d, mul(c33, xd)));
    out[1] = (stiffness){mul(both, over_h),
                         mul_sub(c33, mul(bx, over_h), times(constant(t->moduli.c13), k)),
                         mul(mul(c33, a2), mul(pp, over_h))};
}

/* The same of sound in a fluid, or of a shear wave in a solid. */
KERNEL void scalar_stiffness(const aw_slice *slice, const aw_tuned_slice *t, vec k, bool finite,
                             stiffness out[2])
{
    bool fluid = slice->kind == AW_FLUID_SLICE;
    cvec x = fluid ? plus(constant(t->p_squared), k * k)
                   : add(times(constant(t->moduli.c66 * t->moduli.c33 * t->over_c33_c44), k * k),
                         constant(t->s_squared));
    cvec nu = square_root(x), p = inverse(nu);
    if (finite) {
        cvec e = decay_of(times(nu, all(slice->thickness)));
        p = half_tanh(e, inverse(plus(e, all(1))), p);
    }
    out[0] = out[1] = (stiffness){constant(1), constant(0), constant(1)};
    if (fluid) {
        out[0].ww = mul(constant(t->inertia), inverse(mul(x, p)));
        out[1].ww = mul(constant(t->inertia), p);
    } else {
        out[0].uu = mul(constant(t->moduli.c44), mul(x, p));
        out[1].uu = mul(constant(t->moduli.c44), inverse(p));
    }
}

KERNEL void slice_stiffness(const aw_slice *slice, const aw_tuned_slice *t, vec k, bool shear,
                            bool finite, stiffness out[2])
{
    if (slice->kind == AW_SOLID_SLICE && !shear)
        solid_stiffness(slice, t, k, finite, out);
    else if (slice->kind == AW_FLUID_SLICE && shear)
        out[0] = out[1] = (stiffness){constant(1), constant(0), constant(1)};
    else
        scalar_stiffness(slice, t, k, finite, out);
}

KERNEL cvec determinant(stiffness m)
{
    return mul_sub(m.uw, m.uw, mul(m.uu, m.ww));
}

/* Solves m·x = (u, w), given 1/det m. */
KERNEL void solve_pair(stiffness m, cvec over, cvec u, cvec w, cvec *x_u, cvec *x_w)
{
    *x_u = mul(mul_sub(m.uw, w, mul(m.ww, u)), over);
    *x_w = mul(mul_sub(m.uw, u, mul(m.uu, w)), over);
}

/* The negative eigenvalues of a real matrix. */
KERNEL vec negatives(stiffness m)
{
    return pick(determinant(m).re < 0, all(1), pick(m.uu.re < 0, all(2), all(0)));
}

/* Turns the stiffness beyond a slice into that at its near face, and returns the pivot. */
KERNEL stiffness pass_slice(const stiffness face[2], stiffness *z, passage *out)
{
    vec half = all(0.5);
    const stiffness own = {times(add(face[0].uu, face[1].uu), half),
                           times(add(face[0].uw, face[1].uw), half),
                           times(add(face[0].ww, face[1].ww), half)},
                    across = {sub(face[0].uu, own.uu), sub(face[0].uw, own.uw),
                              sub(face[0].ww, own.ww)},
                    pivot = {add(own.uu, z->uu), sub(z->uw, own.uw), add(own.ww, z->ww)};
    cvec over = neg(inverse(determinant(pivot))), (*x)[2] = out->transfer;
    solve_pair(pivot, over, across.uu, neg(across.uw), &x[0][0], &x[1][0]);
    solve_pair(pivot, over, across.uw, neg(across.ww), &x[0][1], &x[1][1]);
    *z = (stiffness){mul_sub(across.uw, x[1][0], mul_add(across.uu, x[0][0], own.uu)),
                     mul_sub(across.uw, x[1][1], mul_add(across.uu, x[0][1], own.uw)),
                     mul_sub(across.ww, x[1][1], mul_add(across.uw, x[0][1], own.ww))};
    return pivot;
}

KERNEL cvec pass_slip(double bond, stiffness *z, passage *out)
{
    cvec pivot = plus(z->uu, all(bond)), over = inverse(pivot), (*x)[2] = out->transfer;
    x[0][0] = times(over, all(bond));
    x[0][1] = neg(mul(z->uw, over));
    x[1][0] = constant(0);
    x[1][1] = constant(1);
    *z = (stiffness){mul(z->uu, x[0][0]), mul(z->uw, x[0][0]), mul_add(z->uw, x[0][1], z->ww)};
    return pivot;
}

/* One side of a source. Above it, W and T count the other way, so that both sides are alike. */
typedef struct {
    stiffness z;  /* of the whole side */
    vec negative; /* the pivots' negative eigenvalues, but for those of a fluid's mere inertia */
    int source, last, step;
    bool solid; /* whether it starts with a solid */
} side;

KERNEL bool ends_in_half_space(const aw_layers *layers, const side *s, int i)
{
    bool end = i == (s->step > 0 ? layers->slices.count - 1 : 0);
    return i == s->last && (!end || isinf(layers->slices.items[i].thickness));
}

KERNEL void sweep(const aw_layers *layers, void *work, vec k, bool shear, bool counting, side *s)
{
    const aw_tuned_slice *tuned = work;
    passage *passages = (passage *)((char *)work + aw_layers_tuned_bytes(layers));
    bool held = s->step > 0 && layers->fixed_bottom;
    stiffness z = {constant(held * rigid), constant(0), constant(held * rigid)}, face[2];
    s->negative = all(0);
    s->solid = held;
    for (int i = s->last; i != s->source; i -= s->step) {
        const aw_slice *slice = &layers->slices.items[i];
        if (slice->kind == AW_RECEIVER_LEVEL) {
            passages[i].beyond = z;
        } else if (slice->kind == AW_SLIP) {
            cvec pivot = pass_slip(slice->bond, &z, &passages[i]);
            if (counting)
                s->negative += pick(pivot.re < 0, all(1), all(0));
        } else if (slice->kind != AW_SOURCE_LEVEL) {
            bool finite = !ends_in_half_space(layers, s, i), solid = slice->kind == AW_SOLID_SLICE;
            slice_stiffness(slice, &tuned[i], k, shear, finite, face);
            if (finite) {
                stiffness pivot = pass_slice(face, &z, &passages[i]);
                if (counting)
                    s->negative += negatives(pivot) - (double)(!solid && !s->solid);
            } else {
                z = face[0];
            }
            s->solid = solid;
        }
    }
    s->z = z;
}

KERNEL stiffness both_sides(const aw_layers *layers, int source, const int *extent, void *work,
                            vec k, bool shear, bool counting, side sides[2])
{
    for (int i = 0; i < 2; i++) {
        sides[i].source = source;
        sides[i].last = extent[i];
        sides[i].step = 2 * i - 1;
        sweep(layers, work, k, shear, counting, &sides[i]);
    }
    return (stiffness){add(sides[0].z.uu, sides[1].z.uu), sub(sides[1].z.uw, sides[0].z.uw),
                       add(sides[0].z.ww, sides[1].z.ww)};
}

/* Where the kernels of one input go. */
typedef struct {
    aw_panel_values *values;
    int stride, lane;
    vec factor;
} destination;

KERNEL void hand_out(const aw_layers *layers, const void *work, vec k, bool shear, const side *s,
                     cvec u, cvec w, destination to)
{
    const aw_tuned_slice *tuned = work;
    const passage *passages = (const passage *)((const char *)work + aw_layers_tuned_bytes(layers));
    int end = s->step > 0 ? layers->last_receiver : layers->first_receiver;
    vec down = s->step * to.factor;
    for (int i = s->source + s->step; (end - i) * s->step >= 0; i += s->step) {
        const aw_slice *slice = &layers->slices.items[i];
        const passage *own = &passages[i];
        bool reached = (s->last - i) * s->step >= 0 &&
                       !(slice->thickness > 0 && ends_in_half_space(layers, s, i));
        if (slice->kind == AW_RECEIVER_LEVEL) {
            aw_panel_values *out = to.values + (size_t)AW_OUTPUTS * slice->level * to.stride;
            cvec found[AW_OUTPUTS] = {constant(0), constant(0), constant(0), constant(0)};
            if (reached) {
                const stiffness *z = &own->beyond;
                found[AW_OUT_U] = times(u, to.factor);
                found[AW_OUT_W] = times(w, down);
                found[AW_OUT_T] = times(mul_add(z->uw, w, mul(z->uu, u)), down);
                found[AW_OUT_S] = times(mul_add(z->uw, u, mul(z->ww, w)), to.factor);
                if (slice->in_fluid && !shear)
                    found[AW_OUT_U] =
                        times(mul(found[AW_OUT_S], constant(tuned[i].over_inertia)), -k);
            }
            for (int j = 0; j < AW_OUTPUTS; j++)
                store(found[j], out + j * to.stride, to.lane);
        } else if (reached && slice->kind != AW_SOURCE_LEVEL) {
            cvec next = mul_add(own->transfer[0][1], w, mul(own->transfer[0][0], u));
            w = mul_add(own->transfer[1][1], w, mul(own->transfer[1][0], u));
            u = next;
        }
    }
}

/* Below the source, (Z_above + Z_below)·u = force − Z_above·jump. */
KERNEL void respond(const aw_layers *layers, const aw_source_level *source, const int *extent,
                    void *work, vec k, bool shear, destination to)
{
    side sides[2];
    const stiffness total = both_sides(layers, source->slice, extent, work, k, shear, false, sides),
                    *above = &sides[0].z;
    cvec over = inverse(determinant(total));
    for (int input = 0; input < AW_INPUTS; input++) {
        if (source->kernels[shear][input] < 0)
            continue;
        cvec f_u = input == AW_JUMP_U   ? neg(above->uu)
                   : input == AW_JUMP_W ? above->uw
                                        : constant(input == AW_FORCE_U),
             f_w = input == AW_JUMP_U   ? above->uw
                   : input == AW_JUMP_W ? neg(above->ww)
                                        : constant(input == AW_FORCE_W),
             u, w;
        destination own = to;
        own.values += (size_t)source->kernels[shear][input] * to.stride;
        solve_pair(total, over, f_u, f_w, &u, &w);
        hand_out(layers, work, k, shear, &sides[1], u, w, own);
        hand_out(layers, work, k, shear, &sides[0], plus(u, all(input == AW_JUMP_U)),
                 neg(plus(w, all(input == AW_JUMP_W))), own);
    }
}

static void evaluate_layers(const aw_layers *layers, const aw_panel *panel, const int *extent,
                            void *work, aw_panel_values *out, int stride)
{
    for (int lane = 0; lane < AW_PANEL; lane += LANES) {
        vec k = *(const vec *)(panel->k + lane);
        const destination to = {out, stride, lane, layers->times_k ? k : all(1)};
        for (int j = 0; j < 2 * layers->sources.count; j++)
            if (aw_source_level_has(&layers->sources.items[j / 2], j % 2))
                respond(layers, &layers->sources.items[j / 2], extent + j / 2 * 2, work, k, j % 2,
                        to);
    }
}

/* Wittrick and Williams's count, at wavenumbers that no body wave has. */
static unsigned layers_have_slower(const aw_layers *layers, int source, const aw_panel *panel,
                                   const int *extent, void *work)
{
    unsigned found = 0;
    for (int lane = 0; lane < AW_PANEL; lane += LANES) {
        side sides[2];
        const stiffness total = both_sides(layers, source, extent, work,
                                           *(const vec *)(panel->k + lane), false, true, sides);
        found |= positive_lanes(negatives(total) + sides[0].negative + sides[1].negative -
                                    (double)(!sides[0].solid && !sides[1].solid),
                                lane);
    }
    return found;
}

#endif
