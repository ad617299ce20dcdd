/* The weak form of a solid at one point: [ρ s² w·u + ẽ(w) : C(s) : ẽ(u)] ε_r ε_z r̃. */
#ifndef AW_PHYSICS_SOLID_H
#define AW_PHYSICS_SOLID_H

#include "physics/medium.h"
#include "physics/pointwise.h"

/* point->carried = C(s) strain. */
AW_INLINE void aw_solid_stress(aw_quadrature_point *point, bool twisted,
                               const aw_lanes strain[AW_TENSOR], aw_pass pass)
{
    const aw_law *law = point->law;
    int size = aw_tensor_size(twisted);
    aw_lanes p[AW_TENSOR], s[AW_TENSOR];
    for (int i = 0; i < size; i++) {
        p[i] = law->gain_p * strain[i];
        s[i] = law->gain_s * strain[i];
    }
    for (int k = 0; pass != AW_GAIN && k < law->medium->terms.count; k++) {
        aw_relaxation term = law->medium->terms.items[k];
        aw_recurrence stepped = law->terms[k];
        for (int i = 0; i < size; i++) {
            aw_lanes history = point->history[i];
            p[i] += term.p * history;
            s[i] += term.s * history;
            if (pass == AW_ADVANCE)
                point->history[i] = stepped.decay * history + stepped.feed * strain[i];
        }
        point->history += size;
    }
    aw_graded_hooke(twisted, law->medium, point->blend, p, s, point->carried);
}

AW_INLINE void aw_solid_plain(aw_quadrature_point *point, bool twisted, const aw_jets *u,
                              aw_jets *out, aw_pass pass)
{
    aw_lanes strain[AW_TENSOR], over_r[AW_COMPONENTS], inertia[AW_COMPONENTS],
        turning[AW_COMPONENTS];
    aw_lanes r = point->radius;
    for (int c = 0; c < AW_PLANAR + twisted; c++)
        over_r[c] = u[c].value * point->hoop;
    AW_STRAIN_OF(twisted, point->order, u, over_r, strain);
    aw_solid_stress(point, twisted, strain, pass);
    const aw_lanes *stress = point->carried;
    for (int c = 0; c < AW_PLANAR + twisted; c++)
        inertia[c] = aw_graded_density(point->law->medium, point->blend) *
                     aw_plain_inertia(point, c, u[c].value, pass);
    AW_TURNING_OF(twisted, point->order, stress, turning);
    out[AW_RADIAL] = (aw_jets){r * (inertia[AW_RADIAL] + turning[AW_RADIAL] * point->hoop),
                               r * stress[AW_RR], r * stress[AW_RZ]};
    out[AW_VERTICAL] = (aw_jets){r * inertia[AW_VERTICAL], r * stress[AW_RZ], r * stress[AW_ZZ]};
    if (!twisted)
        return;
    out[AW_VERTICAL].value += turning[AW_VERTICAL];
    out[AW_HOOP] =
        (aw_jets){r * inertia[AW_HOOP] + turning[AW_HOOP], r * stress[AW_RT], r * stress[AW_TZ]};
}

AW_INLINE void aw_solid_stretched(aw_quadrature_point *point, bool twisted, const aw_jets *u,
                                  aw_jets *out, aw_pass pass)
{
    aw_lanes strain[AW_TENSOR], turning[AW_COMPONENTS], over_r[AW_COMPONENTS];
    aw_jets stretched[AW_COMPONENTS];
    stretched[AW_RADIAL].dr = AW_TAP(over_r, u[AW_RADIAL].dr);
    over_r[AW_RADIAL] = AW_TAP(over_radius, u[AW_RADIAL].value);
    stretched[AW_VERTICAL].dz = AW_TAP(over_z, u[AW_VERTICAL].dz);
    stretched[AW_RADIAL].dz = AW_TAP(over_z, u[AW_RADIAL].dz);
    stretched[AW_VERTICAL].dr = AW_TAP(over_r, u[AW_VERTICAL].dr);
    if (twisted) {
        stretched[AW_HOOP].dr = AW_TAP(over_r, u[AW_HOOP].dr);
        stretched[AW_HOOP].dz = AW_TAP(over_z, u[AW_HOOP].dz);
        over_r[AW_VERTICAL] = AW_TAP(over_radius, u[AW_VERTICAL].value);
        over_r[AW_HOOP] = AW_TAP(over_radius, u[AW_HOOP].value);
    }
    AW_STRAIN_OF(twisted, point->order, stretched, over_r, strain);
    aw_solid_stress(point, twisted, strain, pass);

    const aw_lanes *stress = point->carried;
    AW_TURNING_OF(twisted, point->order, stress, turning);
    aw_lanes radial = AW_TAP(radius, stress[AW_RR]);
    aw_lanes shear = AW_TAP(radius, stress[AW_RZ]);
    aw_lanes vertical = AW_TAP(radius, stress[AW_ZZ]);
    for (int c = 0; c < (twisted ? AW_COMPONENTS : 1); c++) {
        turning[c] = AW_TAP(r, turning[c]);
        turning[c] = AW_TAP(z, turning[c]) * (point->radius * point->hoop);
    }
    out[AW_RADIAL].dr = AW_TAP(z, radial);
    out[AW_RADIAL].dz = AW_TAP(r, shear);
    out[AW_VERTICAL].dr = AW_TAP(z, shear);
    out[AW_VERTICAL].dz = AW_TAP(r, vertical);
    if (twisted) {
        aw_lanes outward = AW_TAP(radius, stress[AW_RT]), upward = AW_TAP(radius, stress[AW_TZ]);
        out[AW_HOOP].dr = AW_TAP(z, outward);
        out[AW_HOOP].dz = AW_TAP(r, upward);
    }
    for (int c = 0; c < AW_PLANAR + twisted; c++) {
        out[c].value = aw_graded_density(point->law->medium, point->blend) *
                       aw_stretched_inertia(point, c, u[c].value, pass);
        if (twisted || c == AW_RADIAL)
            out[c].value += turning[c];
    }
}

#endif
