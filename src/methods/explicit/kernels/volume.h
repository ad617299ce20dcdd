/* The forces of hexahedra, with Zhuang's nearly-PML: each displacement is filtered before each
 * derivative, and each stress before the divergence. */
#ifndef AW_METHODS_EXPLICIT_KERNELS_VOLUME_H
#define AW_METHODS_EXPLICIT_KERNELS_VOLUME_H

#include "methods/explicit/kernels/vectors.h"
#include "methods/explicit/volume_layout.h"

/* Turns a point's gradient into its stress, or a fluid's flux. */
AW_INLINE void volume_point(const moduli *m, const real *general, bool fluid, bool lossy,
                            vec g[3][3], vec **history, vec *stress)
{
    if (fluid) {
        for (int d = 0; d < 3; d++)
            g[0][d] *= m->inverse_density;
        return;
    }
    vec strain[AW_TENSOR], felt[AW_TENSOR], sheared[AW_TENSOR];
    AW_STRAIN_IN_3D(g, strain);
    remember_strain(m, AW_TENSOR, lossy, strain, history, felt, sheared);
    if (general) {
        UNROLLED
        for (int i = 0; i < AW_TENSOR; i++) {
            stress[i] = (vec){0};
            UNROLLED
            for (int j = 0; j < AW_TENSOR; j++)
                stress[i] += general[i * AW_TENSOR + j] * felt[j];
        }
    } else {
        AW_HOOKE(true, m, felt, sheared, stress);
    }
    UNROLLED
    for (int k = 0; k < 9; k++)
        g[k / 3][k % 3] = stress[aw_tensor_index(k / 3, k % 3)];
}

/* `gradient` goes [direction][component][point]. It is left with what multiplies a test function's.
 */
AW_INLINE void volume_points_of(worker *w, bool fluid, bool lossy, bool aligned,
                                vec *restrict gradient)
{
    int points = w->engine->points, components = fluid ? 1 : 3;
    const vec *volumes = w->pack->constants, *scale = volumes + points, *tilt = scale + 3;
    const moduli m = moduli_of(w->pack->law, w->pack->law->medium);
    const aw_medium *medium = w->pack->law->medium;
    real general[AW_TENSOR * AW_TENSOR];
    for (int k = 0; k < AW_COUNT(general) && medium->general; k++)
        general[k] = (real)medium->stiffness[k / AW_TENSOR][k % AW_TENSOR];
    const real *stiffness = medium->general ? general : NULL;
    vec *history = w->history, *carried = w->carried;
    for (int q = 0; q < points; q++, tilt += aligned ? 0 : 3) {
        vec g[3][3], stress[AW_TENSOR], volume = volumes[q];
        UNROLLED
        for (int c = 0; c < components; c++) {
            const vec *own = gradient + c * points + q;
            vec up = own[2 * components * points];
            g[c][0] = aligned ? scale[0] * own[0] : scale[0] * own[0] + tilt[0] * up;
            g[c][1] = aligned ? scale[1] * own[components * points]
                              : scale[1] * own[components * points] + tilt[1] * up;
            g[c][2] = (aligned ? scale[2] : tilt[2]) * up;
        }
        volume_point(&m, stiffness, fluid, lossy, g, &history, stress);
        if (lossy)
            for (int k = 0; carried && k < AW_TENSOR; k++)
                carried[k * points + q] = stress[k];
        UNROLLED
        for (int c = 0; c < components; c++) {
            vec *own = gradient + c * points + q;
            own[0] = volume * scale[0] * g[c][0];
            own[components * points] = volume * scale[1] * g[c][1];
            own[2 * components * points] =
                aligned ? volume * scale[2] * g[c][2]
                        : volume * (tilt[0] * g[c][0] + tilt[1] * g[c][1] + tilt[2] * g[c][2]);
        }
    }
    w->history = history;
}

AW_INLINE void volume_points_in(worker *w, bool aligned, vec *gradient)
{
    if (w->pack->kind.components == 1)
        volume_points_of(w, true, false, aligned, gradient);
    else if (w->pack->law->medium->terms.count)
        volume_points_of(w, false, true, aligned, gradient);
    else
        volume_points_of(w, false, false, aligned, gradient);
}

/* force = Ku. */
static void volume_forces(worker *w, vec *u, vec *room, vec *force)
{
    const aw_pack_kind *kind = &w->pack->kind;
    int all = kind->components, count = all * w->engine->points;
    w->filters = (const vec *)w->pack->constants + w->engine->points +
                 aw_volume_shape_size(kind, w->engine->points);
    for (int d = 0; d < 3; d++)
        differentiate(w->engine, kind, d, unstretch(w, d, d, all, u, force), room + d * count);
    if (kind->aligned)
        volume_points_in(w, true, room);
    else
        volume_points_in(w, false, room);
    for (int q = 0; q < count; q++)
        force[q] = (vec){0};
    for (int d = 0; d < 3; d++)
        integrate(w->engine, kind, d, unstretch(w, d, d, all, room + d * count, room + d * count),
                  force);
}

#endif
