#include "physics/moduli.h"

#include "physics/constant_q.h"
#include "physics/reading.h"

aw_factors aw_material_factors(const aw_material *material, double complex s)
{
    aw_factors out;
    if (!aw_material_has_q(material)) {
        aw_medium_factors(&material->medium, s, &out.p, &out.shear);
        return out;
    }
    aw_constant_q law = aw_constant_q_of(material);
    out.p = aw_constant_q_factor(law.qp, law.reference, s);
    out.shear = law.qs == law.qp ? out.p : aw_constant_q_factor(law.qs, law.reference, s);
    return out;
}

static aw_moduli scaled(const aw_medium *m, aw_factors f)
{
    return (aw_moduli){m->c11 * f.p,     (m->c13 + 2 * m->c44) * f.p - 2 * m->c44 * f.shear,
                       m->c33 * f.p,     m->c44 * f.shear,
                       m->c66 * f.shear, m->density};
}

aw_moduli aw_moduli_at(const aw_medium *medium, double z, aw_factors factors)
{
    if (!medium->ends)
        return scaled(medium, factors);
    const aw_medium here = aw_medium_at(medium, z);
    return scaled(&here, factors);
}

aw_moduli aw_moduli_mix(aw_moduli a, aw_moduli b, double share)
{
    double rest = 1 - share;
    double complex over_a = share * aw_reciprocal(a.c33), over_b = rest * aw_reciprocal(b.c33);
    double complex c33 = aw_reciprocal(over_a + over_b), ratio = a.c13 * over_a + b.c13 * over_b;
    return (aw_moduli){share * a.c11 + rest * b.c11 - a.c13 * a.c13 * over_a -
                           b.c13 * b.c13 * over_b + ratio * ratio * c33,
                       ratio * c33,
                       c33,
                       aw_reciprocal(share * aw_reciprocal(a.c44) + rest * aw_reciprocal(b.c44)),
                       share * a.c66 + rest * b.c66,
                       share * a.density + rest * b.density};
}

void aw_moduli_stress(const aw_moduli *m, const double complex strain[AW_TENSOR],
                      double complex stress[AW_TENSOR])
{
    double complex own[AW_TENSOR];
    for (int i = 0; i < AW_TENSOR; i++)
        own[i] = strain[i];
    AW_HOOKE(true, m, own, own, stress);
}

/* In a crystal the slowest wave lies along an axis, or near the diagonal. */
aw_speeds aw_speeds_of(const aw_medium *medium, aw_factors factors)
{
    static const double off_diagonal = 0.85; /* what a modulus may lose beside the diagonal */
    const aw_moduli m = scaled(medium, (aw_factors){cabs(factors.p), cabs(factors.shear)});
    double c11 = creal(m.c11), c13 = creal(m.c13), c33 = creal(m.c33), c44 = creal(m.c44),
           c66 = creal(m.c66);
    if (medium->fluid)
        return (aw_speeds){sqrt(c11 / m.density), sqrt(c11 / m.density), 1};
    double mean = (c11 + c33) / 4 + c44 / 2, spread = hypot((c11 - c33) / 2, c13 + c44) / 2;
    double least = fmin(fmin(c44, c66), fmin(c11, c33));
    if (mean - spread < 0.999 * least)
        least = off_diagonal * (mean - spread);
    double half_sum = (c11 * c33 - c13 * c13 - 2 * c13 * c44) / (2 * c33 * c44);
    double decay = creal(csqrt(half_sum - csqrt(half_sum * half_sum - c11 / c33)));
    return (aw_speeds){sqrt(least / m.density),
                       sqrt(fmax(fmax(c11, c33), mean + spread) / m.density),
                       fmin(fmin(decay, sqrt(c66 / c44)), 1)};
}

void aw_moduli_read(const aw_moduli *m, const double complex strain[AW_TENSOR], double complex *out)
{
    double complex stress[AW_TENSOR];
    aw_moduli_stress(m, strain, stress);
    for (int i = 0; i < AW_TENSOR; i++) {
        out[aw_stress_quantities[i]] = stress[i];
        out[aw_strain_quantities[i]] = i >= AW_RZ ? strain[i] / 2 : strain[i];
    }
    out[AW_P] = -(stress[AW_RR] + stress[AW_TT] + stress[AW_ZZ]) / 3;
}
