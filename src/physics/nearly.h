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

AW_INLINE void aw_solid_nearly(aw_quadrature_point *point, bool twisted, const aw_jets *v,
                               aw_jets *out, aw_pass pass)
{
    aw_lanes strain[AW_TENSOR], over_r[AW_COMPONENTS], inertia[AW_COMPONENTS];
    aw_lanes turning[AW_COMPONENTS] = {{0}};
    for (int c = 0; c < (twisted ? AW_COMPONENTS : 1); c++)
        over_r[c] = AW_TAP(over_radius, v[c].value);
    AW_STRAIN_OF(twisted, point->order, v, over_r, strain);
    aw_solid_stress(point, twisted, strain, pass);
    const aw_lanes *tau = point->carried;
    AW_TURNING_OF(twisted, point->order, tau, turning);
    for (int c = 0; c < AW_PLANAR + twisted; c++)
        inertia[c] = point->law->medium->density * aw_plain_inertia(point, c, v[c].value, pass);
    static const int radial[] = {AW_RR, AW_RZ, AW_RT}, vertical[] = {AW_RZ, AW_ZZ, AW_TZ};
    for (int c = 0; c < AW_PLANAR + twisted; c++)
        out[c] = aw_nearly_balance(point, inertia[c], tau[radial[c]], tau[vertical[c]],
                                   tau[radial[c]] - turning[c], pass);
}

AW_INLINE void aw_fluid_nearly(aw_quadrature_point *point, bool twisted, const aw_jets *chi,
                               aw_jets *out, aw_pass pass)
{
    double mobility = 1 / point->law->medium->density;
    aw_lanes pressure = aw_plain_inertia(point, 0, chi->value, pass);
    aw_lanes inertia = aw_fluid_compression(point, pressure, pass), radial = mobility * chi->dr;
    aw_lanes turning = radial;
    if (twisted)
        turning -= point->order * point->order * mobility * AW_TAP(over_radius, chi->value);
    *out = aw_nearly_balance(point, inertia, radial, mobility * chi->dz, turning, pass);
}

#endif
