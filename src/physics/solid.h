/* The weak form of a solid at one point: [ρ s² w·u + ẽ(w) : C(s) : ẽ(u)] ε_r ε_z r̃. */
#ifndef AW_PHYSICS_SOLID_H
#define AW_PHYSICS_SOLID_H

#include "physics/medium.h"
#include "physics/pointwise.h"

/* point->carried = C(s) strain. */
AW_INLINE void aw_solid_stress(aw_quadrature_point *point, const aw_lanes strain[AW_TENSOR],
                               aw_pass pass)
{
    const aw_law *law = point->law;
    aw_lanes p[AW_TENSOR], s[AW_TENSOR];
    for (int i = 0; i < AW_TENSOR; i++) {
        p[i] = law->gain_p * strain[i];
        s[i] = law->gain_s * strain[i];
    }
    for (int k = 0; pass != AW_GAIN && k < law->medium->terms.count; k++) {
        aw_relaxation term = law->medium->terms.items[k];
        aw_recurrence stepped = law->terms[k];
        for (int i = 0; i < AW_TENSOR; i++) {
            aw_lanes history = point->history[i];
            p[i] += term.p * history;
            s[i] += term.s * history;
            if (pass == AW_ADVANCE)
                point->history[i] = stepped.decay * history + stepped.feed * strain[i];
        }
        point->history += AW_TENSOR;
    }
    AW_HOOKE(law->medium, p, s, point->carried);
}

AW_INLINE void aw_solid_plain(aw_quadrature_point *point, const aw_jets u[AW_COMPONENTS],
                              aw_jets out[AW_COMPONENTS], aw_pass pass)
{
    aw_lanes strain[AW_TENSOR], r = point->radius;
    AW_STRAIN_OF(u, u[AW_RADIAL].value * point->hoop, strain);
    aw_solid_stress(point, strain, pass);
    const aw_lanes *stress = point->carried;
    double density = point->law->medium->density;
    aw_lanes radial = density * aw_plain_inertia(point, AW_RADIAL, u[AW_RADIAL].value, pass);
    aw_lanes vertical = density * aw_plain_inertia(point, AW_VERTICAL, u[AW_VERTICAL].value, pass);
    out[AW_RADIAL] =
        (aw_jets){r * (radial + stress[AW_TT] * point->hoop), r * stress[AW_RR], r * stress[AW_RZ]};
    out[AW_VERTICAL] = (aw_jets){r * vertical, r * stress[AW_RZ], r * stress[AW_ZZ]};
}

AW_INLINE void aw_solid_stretched(aw_quadrature_point *point, const aw_jets u[AW_COMPONENTS],
                                  aw_jets out[AW_COMPONENTS], aw_pass pass)
{
    aw_lanes strain[AW_TENSOR];
    strain[AW_RR] = AW_TAP(over_r, u[AW_RADIAL].dr);
    strain[AW_TT] = AW_TAP(over_radius, u[AW_RADIAL].value);
    strain[AW_ZZ] = AW_TAP(over_z, u[AW_VERTICAL].dz);
    strain[AW_RZ] = AW_TAP(over_z, u[AW_RADIAL].dz);
    strain[AW_RZ] += AW_TAP(over_r, u[AW_VERTICAL].dr);
    aw_solid_stress(point, strain, pass);

    const aw_lanes *stress = point->carried;
    aw_lanes radial = AW_TAP(radius, stress[AW_RR]);
    aw_lanes shear = AW_TAP(radius, stress[AW_RZ]);
    aw_lanes vertical = AW_TAP(radius, stress[AW_ZZ]);
    aw_lanes hoop = AW_TAP(r, stress[AW_TT]);
    hoop = AW_TAP(z, hoop);
    out[AW_RADIAL].dr = AW_TAP(z, radial);
    out[AW_RADIAL].dz = AW_TAP(r, shear);
    out[AW_VERTICAL].dr = AW_TAP(z, shear);
    out[AW_VERTICAL].dz = AW_TAP(r, vertical);

    double density = point->law->medium->density;
    out[AW_RADIAL].value =
        density * aw_stretched_inertia(point, AW_RADIAL, u[AW_RADIAL].value, pass) +
        hoop * (point->radius * point->hoop);
    out[AW_VERTICAL].value =
        density * aw_stretched_inertia(point, AW_VERTICAL, u[AW_VERTICAL].value, pass);
}

#endif
