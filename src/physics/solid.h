/* The weak form of a solid at one point: [ρ s² w·u + ẽ(w) : C(s) : ẽ(u)] ε_r ε_z r̃. */
#ifndef AW_PHYSICS_SOLID_H
#define AW_PHYSICS_SOLID_H

#include "physics/medium.h"
#include "physics/pointwise.h"
#include "physics/relaxation.h"

/* point->carried = C(s) strain. */
AW_INLINE void aw_solid_stress(aw_quadrature_point *point, bool circumferential,
                               const aw_lanes strain[AW_TENSOR], aw_pass pass)
{
    const aw_law *law = point->law;
    int size = aw_tensor_size(circumferential);
    aw_lanes p[AW_TENSOR], s[AW_TENSOR];
    int count = pass == AW_GAIN ? 0 : law->medium->terms.count;
    AW_RELAX(double, law, count, size, strain, point->history, pass == AW_ADVANCE, p, s);
    if (count)
        point->history += count * size;
    aw_graded_hooke(circumferential, law->medium, point->blend, p, s, point->carried);
}

AW_INLINE void aw_solid_plain(aw_quadrature_point *point, bool circumferential,
                              const aw_value_gradient *u, aw_value_gradient *out, aw_pass pass)
{
    aw_lanes strain[AW_TENSOR], over_r[AW_COMPONENTS], inertia[AW_COMPONENTS],
        hoop_terms[AW_COMPONENTS];
    aw_lanes r = point->radius;
    for (int c = 0; c < AW_PLANAR + circumferential; c++)
        over_r[c] = u[c].value * point->hoop;
    AW_STRAIN_OF(circumferential, point->order, u, over_r, strain);
    aw_solid_stress(point, circumferential, strain, pass);
    const aw_lanes *stress = point->carried;
    for (int c = 0; c < AW_PLANAR + circumferential; c++)
        inertia[c] = aw_graded_density(point->law->medium, point->blend) *
                     aw_plain_inertia(point, c, u[c].value, pass);
    AW_HOOP_TERMS_OF(circumferential, point->order, stress, hoop_terms);
    out[AW_RADIAL] =
        (aw_value_gradient){r * (inertia[AW_RADIAL] + hoop_terms[AW_RADIAL] * point->hoop),
                            r * stress[AW_RR], r * stress[AW_RZ]};
    out[AW_VERTICAL] =
        (aw_value_gradient){r * inertia[AW_VERTICAL], r * stress[AW_RZ], r * stress[AW_ZZ]};
    if (!circumferential)
        return;
    out[AW_VERTICAL].value += hoop_terms[AW_VERTICAL];
    out[AW_HOOP] = (aw_value_gradient){r * inertia[AW_HOOP] + hoop_terms[AW_HOOP],
                                       r * stress[AW_RT], r * stress[AW_TZ]};
}

AW_INLINE void aw_solid_stretched(aw_quadrature_point *point, bool circumferential,
                                  const aw_value_gradient *u, aw_value_gradient *out, aw_pass pass)
{
    aw_lanes strain[AW_TENSOR], hoop_terms[AW_COMPONENTS], over_r[AW_COMPONENTS];
    aw_value_gradient stretched[AW_COMPONENTS];
    stretched[AW_RADIAL].dr = AW_FILTER(over_r, u[AW_RADIAL].dr);
    over_r[AW_RADIAL] = AW_FILTER(over_radius, u[AW_RADIAL].value);
    stretched[AW_VERTICAL].dz = AW_FILTER(over_z, u[AW_VERTICAL].dz);
    stretched[AW_RADIAL].dz = AW_FILTER(over_z, u[AW_RADIAL].dz);
    stretched[AW_VERTICAL].dr = AW_FILTER(over_r, u[AW_VERTICAL].dr);
    if (circumferential) {
        stretched[AW_HOOP].dr = AW_FILTER(over_r, u[AW_HOOP].dr);
        stretched[AW_HOOP].dz = AW_FILTER(over_z, u[AW_HOOP].dz);
        over_r[AW_VERTICAL] = AW_FILTER(over_radius, u[AW_VERTICAL].value);
        over_r[AW_HOOP] = AW_FILTER(over_radius, u[AW_HOOP].value);
    }
    AW_STRAIN_OF(circumferential, point->order, stretched, over_r, strain);
    aw_solid_stress(point, circumferential, strain, pass);

    const aw_lanes *stress = point->carried;
    AW_HOOP_TERMS_OF(circumferential, point->order, stress, hoop_terms);
    aw_lanes radial = AW_FILTER(radius, stress[AW_RR]);
    aw_lanes shear = AW_FILTER(radius, stress[AW_RZ]);
    aw_lanes vertical = AW_FILTER(radius, stress[AW_ZZ]);
    for (int c = 0; c < (circumferential ? AW_COMPONENTS : 1); c++) {
        hoop_terms[c] = AW_FILTER(r, hoop_terms[c]);
        hoop_terms[c] = AW_FILTER(z, hoop_terms[c]) * (point->radius * point->hoop);
    }
    out[AW_RADIAL].dr = AW_FILTER(z, radial);
    out[AW_RADIAL].dz = AW_FILTER(r, shear);
    out[AW_VERTICAL].dr = AW_FILTER(z, shear);
    out[AW_VERTICAL].dz = AW_FILTER(r, vertical);
    if (circumferential) {
        aw_lanes outward = AW_FILTER(radius, stress[AW_RT]),
                 upward = AW_FILTER(radius, stress[AW_TZ]);
        out[AW_HOOP].dr = AW_FILTER(z, outward);
        out[AW_HOOP].dz = AW_FILTER(r, upward);
    }
    for (int c = 0; c < AW_PLANAR + circumferential; c++) {
        out[c].value = aw_graded_density(point->law->medium, point->blend) *
                       aw_stretched_inertia(point, c, u[c].value, pass);
        if (circumferential || c == AW_RADIAL)
            out[c].value += hoop_terms[c];
    }
}

#endif
