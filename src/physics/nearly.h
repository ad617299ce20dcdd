/* The nearly-PML at one point. Its unknown is v = ε_r ε_z u, and its gradients are those of the
 * nodal fields v/ε_r (along r) and v/ε_z (along z). The test functions meet ∂r(r w), r ∂z w and
 * r w / r̃, so the form is unsymmetric. */
#ifndef AW_PHYSICS_NEARLY_H
#define AW_PHYSICS_NEARLY_H

#include "physics/fluid.h"
#include "physics/solid.h"

/* The weak form of  inertia = ∂r(radial/ε_r) + ∂z(vertical/ε_z) + hoop_terms/r̃. */
AW_INLINE aw_value_gradient aw_nearly_balance(aw_quadrature_point *point, aw_lanes inertia,
                                              aw_lanes radial, aw_lanes vertical,
                                              aw_lanes hoop_terms, aw_pass pass)
{
    radial = AW_FILTER(over_r, radial);
    vertical = AW_FILTER(over_z, vertical);
    hoop_terms = AW_FILTER(over_radius, hoop_terms);
    aw_lanes r = point->radius;
    return (aw_value_gradient){r * (inertia + radial * point->hoop - hoop_terms), r * radial,
                               r * vertical};
}

AW_INLINE void aw_solid_nearly(aw_quadrature_point *point, bool circumferential,
                               const aw_value_gradient *v, aw_value_gradient *out, aw_pass pass)
{
    aw_lanes strain[AW_TENSOR], over_r[AW_COMPONENTS], inertia[AW_COMPONENTS];
    aw_lanes hoop_terms[AW_COMPONENTS] = {{0}};
    for (int c = 0; c < (circumferential ? AW_COMPONENTS : 1); c++)
        over_r[c] = AW_FILTER(over_radius, v[c].value);
    AW_STRAIN_OF(circumferential, point->order, v, over_r, strain);
    aw_solid_stress(point, circumferential, strain, pass);
    const aw_lanes *tau = point->carried;
    AW_HOOP_TERMS_OF(circumferential, point->order, tau, hoop_terms);
    for (int c = 0; c < AW_PLANAR + circumferential; c++)
        inertia[c] = point->law->medium->density * aw_plain_inertia(point, c, v[c].value, pass);
    static const int radial[] = {AW_RR, AW_RZ, AW_RT}, vertical[] = {AW_RZ, AW_ZZ, AW_TZ};
    for (int c = 0; c < AW_PLANAR + circumferential; c++)
        out[c] = aw_nearly_balance(point, inertia[c], tau[radial[c]], tau[vertical[c]],
                                   tau[radial[c]] - hoop_terms[c], pass);
}

AW_INLINE void aw_fluid_nearly(aw_quadrature_point *point, bool circumferential,
                               const aw_value_gradient *chi, aw_value_gradient *out, aw_pass pass)
{
    double inverse_density = 1 / point->law->medium->density;
    aw_lanes pressure = aw_plain_inertia(point, 0, chi->value, pass);
    aw_lanes inertia = aw_fluid_compression(point, pressure, pass),
             radial = inverse_density * chi->dr;
    aw_lanes hoop_terms = radial;
    if (circumferential)
        hoop_terms -=
            point->order * point->order * inverse_density * AW_FILTER(over_radius, chi->value);
    *out = aw_nearly_balance(point, inertia, radial, inverse_density * chi->dz, hoop_terms, pass);
}

#endif
