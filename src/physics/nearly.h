/* The nearly-PML at one point. Its unknown is v = ε_r ε_z u, and its gradients are those of the
 * nodal fields v/ε_r (along r) and v/ε_z (along z). The test functions meet ∂r(r w), r ∂z w and
 * r w / r̃, so the form is unsymmetric. */
#ifndef AW_PHYSICS_NEARLY_H
#define AW_PHYSICS_NEARLY_H

#include "physics/fluid.h"
#include "physics/solid.h"

/* The weak form of  inertia = ∂r(radial/ε_r) + ∂z(vertical/ε_z) + turning/r̃. */
AW_INLINE aw_jets aw_nearly_balance(aw_quadrature_point *point, aw_lanes inertia, aw_lanes radial,
                                    aw_lanes vertical, aw_lanes turning, aw_pass pass)
{
    radial = AW_TAP(over_r, radial);
    vertical = AW_TAP(over_z, vertical);
    turning = AW_TAP(over_radius, turning);
    aw_lanes r = point->radius;
    return (aw_jets){r * (inertia + radial * point->hoop - turning), r * radial, r * vertical};
}

AW_INLINE void aw_solid_nearly(aw_quadrature_point *point, const aw_jets v[AW_COMPONENTS],
                               aw_jets out[AW_COMPONENTS], aw_pass pass)
{
    aw_lanes strain[AW_TENSOR];
    AW_STRAIN_OF(v, AW_TAP(over_radius, v[AW_RADIAL].value), strain);
    aw_solid_stress(point, strain, pass);
    const aw_lanes *tau = point->carried;
    double density = point->law->medium->density;
    aw_lanes radial = density * aw_plain_inertia(point, AW_RADIAL, v[AW_RADIAL].value, pass);
    aw_lanes vertical = density * aw_plain_inertia(point, AW_VERTICAL, v[AW_VERTICAL].value, pass);
    out[AW_RADIAL] =
        aw_nearly_balance(point, radial, tau[AW_RR], tau[AW_RZ], tau[AW_RR] - tau[AW_TT], pass);
    out[AW_VERTICAL] = aw_nearly_balance(point, vertical, tau[AW_RZ], tau[AW_ZZ], tau[AW_RZ], pass);
}

AW_INLINE void aw_fluid_nearly(aw_quadrature_point *point, const aw_jets *chi, aw_jets *out,
                               aw_pass pass)
{
    double mobility = 1 / point->law->medium->density;
    aw_lanes pressure = aw_plain_inertia(point, 0, chi->value, pass);
    aw_lanes inertia = aw_fluid_compression(point, pressure, pass), radial = mobility * chi->dr;
    *out = aw_nearly_balance(point, inertia, radial, mobility * chi->dz, radial, pass);
}

#endif
