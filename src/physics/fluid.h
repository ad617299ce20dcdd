/* The weak form of a fluid at one point, in the potential χ whose second time derivative is the
 * pressure: [s² w χ / M(s) + ∇̃w·∇̃χ / ρ] ε_r ε_z r̃. */
#ifndef AW_PHYSICS_FLUID_H
#define AW_PHYSICS_FLUID_H

#include "physics/pointwise.h"

/* pressure / M(s): the relaxation terms' recurrence, solved for its input. */
AW_INLINE aw_lanes aw_fluid_compression(aw_quadrature_point *point, aw_lanes pressure, aw_pass pass)
{
    const aw_law *law = point->law;
    int count = pass == AW_GAIN ? 0 : law->medium->terms.count;
    aw_lanes rest = pressure * (1 / law->medium->c11), *history = point->history;
    for (int k = 0; k < count; k++)
        rest -= law->medium->terms.items[k].p * history[k];
    point->carried[0] = rest * (1 / law->gain_p);
    for (int k = 0; k < count && pass == AW_ADVANCE; k++)
        history[k] = law->terms[k].decay * history[k] + law->terms[k].feed * point->carried[0];
    if (count)
        point->history += count;
    return point->carried[0];
}

AW_INLINE void aw_fluid_plain(aw_quadrature_point *point, bool twisted, const aw_jets *chi,
                              aw_jets *out, aw_pass pass)
{
    aw_lanes pressure = aw_plain_inertia(point, 0, chi->value, pass);
    aw_lanes mobility = point->radius * (1 / point->law->medium->density);
    *out = (aw_jets){point->radius * aw_fluid_compression(point, pressure, pass),
                     mobility * chi->dr, mobility * chi->dz};
    if (twisted)
        out->value +=
            point->order * point->order * mobility * point->hoop * point->hoop * chi->value;
}

AW_INLINE void aw_fluid_stretched(aw_quadrature_point *point, bool twisted, const aw_jets *chi,
                                  aw_jets *out, aw_pass pass)
{
    double mobility = 1 / point->law->medium->density;
    aw_lanes radial = AW_TAP(over_r, chi->dr), vertical = AW_TAP(over_z, chi->dz);
    radial = AW_TAP(radius, radial);
    vertical = AW_TAP(radius, vertical);
    out->dr = mobility * AW_TAP(z, radial);
    out->dz = mobility * AW_TAP(r, vertical);
    aw_lanes pressure = aw_stretched_inertia(point, 0, chi->value, pass);
    out->value = aw_fluid_compression(point, pressure, pass);
    if (twisted) {
        aw_lanes around = AW_TAP(over_radius, chi->value);
        around = AW_TAP(r, around);
        out->value += point->order * point->order * mobility * AW_TAP(z, around);
    }
}

#endif
