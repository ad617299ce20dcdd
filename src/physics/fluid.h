/* The weak form of a fluid at one point, in the potential χ whose second time derivative is the
 * pressure: [s² w χ / M(s) + ∇̃w·∇̃χ / ρ] ε_r ε_z r̃. */
#ifndef AW_PHYSICS_FLUID_H
#define AW_PHYSICS_FLUID_H

#include "physics/pointwise.h"
#include "physics/relaxation.h"

/* pressure / M(s): the relaxation terms' recurrence, solved for its input. */
AW_INLINE aw_lanes aw_fluid_compression(aw_quadrature_point *point, aw_lanes pressure, aw_pass pass)
{
    const aw_law *law = point->law;
    int count = pass == AW_GAIN ? 0 : law->medium->terms.count;
    AW_COMPRESS(double, law, count, point->history, pressure);
    point->carried[0] = pressure;
    if (pass == AW_ADVANCE)
        for (int k = 0; k < count; k++)
            AW_REMEMBER(double, law->terms[k], point->history[k], pressure);
    if (count)
        point->history += count;
    return point->carried[0];
}

AW_INLINE void aw_fluid_plain(aw_quadrature_point *point, bool circumferential,
                              const aw_value_gradient *chi, aw_value_gradient *out, aw_pass pass)
{
    aw_lanes pressure = aw_plain_inertia(point, 0, chi->value, pass);
    aw_lanes inverse_density = point->radius * (1 / point->law->medium->density);
    *out = (aw_value_gradient){point->radius * aw_fluid_compression(point, pressure, pass),
                               inverse_density * chi->dr, inverse_density * chi->dz};
    if (circumferential)
        out->value +=
            point->order * point->order * inverse_density * point->hoop * point->hoop * chi->value;
}

AW_INLINE void aw_fluid_stretched(aw_quadrature_point *point, bool circumferential,
                                  const aw_value_gradient *chi, aw_value_gradient *out,
                                  aw_pass pass)
{
    double inverse_density = 1 / point->law->medium->density;
    aw_lanes radial = AW_FILTER(over_r, chi->dr), vertical = AW_FILTER(over_z, chi->dz);
    radial = AW_FILTER(radius, radial);
    vertical = AW_FILTER(radius, vertical);
    out->dr = inverse_density * AW_FILTER(z, radial);
    out->dz = inverse_density * AW_FILTER(r, vertical);
    aw_lanes pressure = aw_stretched_inertia(point, 0, chi->value, pass);
    out->value = aw_fluid_compression(point, pressure, pass);
    if (circumferential) {
        aw_lanes around = AW_FILTER(over_radius, chi->value);
        around = AW_FILTER(r, around);
        out->value += point->order * point->order * inverse_density * AW_FILTER(z, around);
    }
}

#endif
