/* The weak form of a solid at one point: [ρ s² w·u + ẽ(w) : C(s) : ẽ(u)] ε_r ε_z r̃. */
#ifndef AW_PHYSICS_SOLID_H
#define AW_PHYSICS_SOLID_H

#include "physics/pointwise.h"

/* The histories of a point, apart from AW_TENSOR for each relaxation term. */
enum {
    AW_SOLID_HISTORIES = 2 * AW_PLAIN_INERTIA_HISTORIES,
    AW_STRETCHED_SOLID_HISTORIES = 14 + 2 * AW_STRETCHED_INERTIA_HISTORIES,
};

/* site->carried = C(s) strain. */
AW_INLINE void aw_solid_stress(aw_site *site, const aw_lanes strain[AW_TENSOR], aw_pass pass)
{
    const aw_law *law = site->law;
    aw_lanes p[AW_TENSOR], s[AW_TENSOR];
    for (int i = 0; i < AW_TENSOR; i++) {
        p[i] = law->gain_p * strain[i];
        s[i] = law->gain_s * strain[i];
    }
    for (int k = 0; pass != AW_GAIN && k < law->medium->terms.count; k++) {
        aw_relaxation term = law->medium->terms.items[k];
        aw_recurrence stepped = law->terms[k];
        for (int i = 0; i < AW_TENSOR; i++) {
            aw_lanes history = site->history[i];
            p[i] += term.p * history;
            s[i] += term.s * history;
            if (pass == AW_ADVANCE)
                site->history[i] = stepped.decay * history + stepped.feed * strain[i];
        }
        site->history += AW_TENSOR;
    }
    AW_HOOKE(law->medium, p, s, site->carried);
}

AW_INLINE void aw_solid_strain(const aw_jets u[2], aw_lanes hoop, aw_lanes strain[AW_TENSOR])
{
    strain[AW_RR] = u[0].dr;
    strain[AW_TT] = u[0].value * hoop;
    strain[AW_ZZ] = u[1].dz;
    strain[AW_RZ] = u[0].dz + u[1].dr;
}

AW_INLINE void aw_solid_plain(aw_site *site, const aw_jets u[2], aw_jets out[2], aw_pass pass)
{
    aw_lanes strain[AW_TENSOR], r = site->radius;
    aw_solid_strain(u, site->hoop, strain);
    aw_solid_stress(site, strain, pass);
    const aw_lanes *stress = site->carried;
    double density = site->law->medium->density;
    aw_lanes radial = density * aw_plain_inertia(site, 0, u[0].value, pass);
    aw_lanes vertical = density * aw_plain_inertia(site, 1, u[1].value, pass);
    out[0] =
        (aw_jets){r * (radial + stress[AW_TT] * site->hoop), r * stress[AW_RR], r * stress[AW_RZ]};
    out[1] = (aw_jets){r * vertical, r * stress[AW_RZ], r * stress[AW_ZZ]};
}

AW_INLINE void aw_solid_stretched(aw_site *site, const aw_jets u[2], aw_jets out[2], aw_pass pass)
{
    aw_lanes strain[AW_TENSOR];
    strain[AW_RR] = AW_TAP(over_r, u[0].dr);
    strain[AW_TT] = AW_TAP(over_radius, u[0].value);
    strain[AW_ZZ] = AW_TAP(over_z, u[1].dz);
    strain[AW_RZ] = AW_TAP(over_z, u[0].dz);
    strain[AW_RZ] += AW_TAP(over_r, u[1].dr);
    aw_solid_stress(site, strain, pass);

    const aw_lanes *stress = site->carried;
    aw_lanes radial = AW_TAP(radius, stress[AW_RR]);
    aw_lanes shear = AW_TAP(radius, stress[AW_RZ]);
    aw_lanes vertical = AW_TAP(radius, stress[AW_ZZ]);
    aw_lanes hoop = AW_TAP(r, stress[AW_TT]);
    hoop = AW_TAP(z, hoop);
    out[0].dr = AW_TAP(z, radial);
    out[0].dz = AW_TAP(r, shear);
    out[1].dr = AW_TAP(z, shear);
    out[1].dz = AW_TAP(r, vertical);

    double density = site->law->medium->density;
    out[0].value = density * aw_stretched_inertia(site, 0, u[0].value, pass) +
                   hoop * (site->radius * site->hoop);
    out[1].value = density * aw_stretched_inertia(site, 1, u[1].value, pass);
}

#endif
