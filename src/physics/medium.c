#include "physics/medium.h"

#include <math.h>

void aw_medium_factors(const aw_medium *medium, double complex s, double complex *p,
                       double complex *shear)
{
    *p = medium->relaxed_p;
    *shear = medium->relaxed_s;
    for (int k = 0; k < medium->terms.count; k++) {
        const aw_relaxation *term = &medium->terms.items[k];
        *p += term->p * s / (s + term->pole);
        *shear += term->s * s / (s + term->pole);
    }
}

aw_medium aw_medium_frozen(const aw_medium *medium, double omega)
{
    double complex p = 0, s = 0;
    aw_medium_factors(medium, I * omega, &p, &s);
    aw_medium out = {.fluid = medium->fluid,
                     .density = medium->density,
                     .c11 = medium->c11 * cabs(p),
                     .c33 = medium->c33 * cabs(p),
                     .c44 = medium->c44 * cabs(s),
                     .c66 = medium->c66 * cabs(s),
                     .relaxed_p = 1,
                     .relaxed_s = 1};
    out.c13 = (medium->c13 + 2 * medium->c44) * cabs(p) - 2 * out.c44;
    out.general = medium->general;
    if (medium->general)
        for (int k = 0; k < 36; k++)
            out.stiffness[k / 6][k % 6] = medium->stiffness[k / 6][k % 6] * cabs(p);
    return out;
}

double aw_medium_quality(const aw_medium *medium, double omega)
{
    double complex p = 0, s = 0;
    aw_medium_factors(medium, I * omega, &p, &s);
    double loss = cimag(p) / creal(p);
    if (!medium->fluid)
        loss = fmin(loss, cimag(s) / creal(s));
    return loss > 0 ? 1 / loss : INFINITY;
}

double aw_medium_impedance(const aw_model *model, const aw_medium *medium, bool radial,
                           int component)
{
    aw_medium m = aw_medium_frozen(medium, 2 * M_PI * model->time.max_frequency / 3);
    const double moduli[AW_COMPONENTS][2] = {
        [AW_RADIAL] = {m.c44, m.c11}, [AW_VERTICAL] = {m.c33, m.c44}, [AW_HOOP] = {m.c44, m.c66}};
    return m.fluid ? 1 / sqrt(m.density * m.c11) : sqrt(m.density * moduli[component][radial]);
}

double aw_medium_top_speed(const aw_medium *medium)
{
    if (medium->ends) {
        const aw_medium upper = aw_medium_at(medium, medium->heights.high),
                        lower = aw_medium_at(medium, medium->heights.low);
        return fmax(aw_medium_top_speed(&upper), aw_medium_top_speed(&lower));
    }
    aw_medium stiff = aw_medium_frozen(medium, 1e40);
    return sqrt(fmax(stiff.c11, stiff.c33) / stiff.density);
}

void aw_medium_stress(const aw_medium *medium, const double strain[AW_TENSOR],
                      double stress[AW_TENSOR])
{
    AW_HOOKE(true, medium, strain, strain, stress);
    if (medium->general)
        for (int i = 0; i < AW_TENSOR; i++) {
            stress[i] = 0;
            for (int j = 0; j < AW_TENSOR; j++)
                stress[i] += medium->stiffness[i][j] * strain[j];
        }
}
