/* The nearly-PML at one point. Its unknown is v = ε_r ε_z u, and its gradients are those of the
 * nodal fields v/ε_r (along r) and v/ε_z (along z). The test functions meet ∂r(r w), r ∂z w and
 * r w / r̃, so the form is unsymmetric. */
#ifndef AW_PHYSICS_NEARLY_H
#define AW_PHYSICS_NEARLY_H

#include "physics/fluid.h"
#include "physics/solid.h"

enum {
    AW_NEARLY_SOLID_HISTORIES = 7 + AW_SOLID_HISTORIES,
    AW_NEARLY_FLUID_HISTORIES = 3 + AW_FLUID_HISTORIES,
};

/* The weak form of  inertia = ∂r(radial/ε_r) + ∂z(vertical/ε_z) + turning/r̃. */
AW_INLINE aw_jets aw_nearly_balance(aw_site *site, aw_lanes inertia, aw_lanes radial,
                                    aw_lanes vertical, aw_lanes turning, aw_pass pass)
{
    radial = AW_TAP(over_r, radial);
    vertical = AW_TAP(over_z, vertical);
    turning = AW_TAP(over_radius, turning);
    aw_lanes r = site->radius;
    return (aw_jets){r * (inertia + radial * site->hoop - turning), r * radial, r * vertical};
}

AW_INLINE void aw_solid_nearly(aw_site *site, const aw_jets v[2], aw_jets out[2], aw_pass pass)
{
    aw_lanes strain[AW_TENSOR];
    aw_solid_strain(v, site->hoop, strain);
    strain[AW_TT] = AW_TAP(over_radius, v[0].value);
    aw_solid_stress(site, strain, pass);
    const aw_lanes *tau = site->carried;
    double density = site->law->medium->density;
    aw_lanes radial = density * aw_plain_inertia(site, 0, v[0].value, pass);
    aw_lanes vertical = density * aw_plain_inertia(site, 1, v[1].value, pass);
    out[0] = aw_nearly_balance(site, radial, tau[AW_RR], tau[AW_RZ], tau[AW_RR] - tau[AW_TT], pass);
    out[1] = aw_nearly_balance(site, vertical, tau[AW_RZ], tau[AW_ZZ], tau[AW_RZ], pass);
}

AW_INLINE void aw_fluid_nearly(aw_site *site, const aw_jets *chi, aw_jets *out, aw_pass pass)
{
    double mobility = 1 / site->law->medium->density;
    aw_lanes pressure = aw_plain_inertia(site, 0, chi->value, pass);
    aw_lanes inertia = aw_fluid_compression(site, pressure, pass), radial = mobility * chi->dr;
    *out = aw_nearly_balance(site, inertia, radial, mobility * chi->dz, radial, pass);
}

#endif
