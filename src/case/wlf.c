#include "case/wlf.h"

#define REFUSE(key, ...) AW_REFUSE_AT(model, AW_KEY("materials.%s." key, m->name), __VA_ARGS__)

aw_status aw_wlf_shift(const aw_model *model, const aw_material *m, double temperature,
                       double *shift, aw_error *error)
{
    *shift = 1;
    if (!aw_given(m->wlf.c1))
        return AW_OK;
    if (!aw_given(temperature))
        return REFUSE("wlf",
                      "wlf shifts '%s' to its temperature, which is not given; add one such as "
                      "temperature: 20 degC",
                      m->name);
    double rise = temperature - m->wlf.reference, decades = -m->wlf.c1 * rise / (m->wlf.c2 + rise);
    if (m->wlf.c2 + rise <= 0 || fabs(decades) > 18)
        return REFUSE("wlf",
                      "the WLF law of '%s' does not reach from %.4g degC to %.4g degC; check the "
                      "units of its temperatures and of c2",
                      m->name, m->wlf.reference - 273.15, temperature - 273.15);
    *shift = pow(10, decades);
    return AW_OK;
}

aw_status aw_wlf_apply(const aw_model *model, aw_material *m, aw_error *error)
{
    if (aw_given(m->wlf.c1) && !aw_given(m->prony.long_term) && !m->medium.terms.count)
        return REFUSE("wlf",
                      "wlf shifts relaxation times, and '%s' has none; give it dynamic_modulus, "
                      "prony or zener, or remove wlf and temperature",
                      m->name);
    if (aw_given(m->temperature) && !aw_given(m->wlf.c1))
        return REFUSE("temperature",
                      "nothing says how '%s' changes with temperature; add wlf: {reference, c1, "
                      "c2}, or remove temperature",
                      m->name);
    double shift = 1;
    AW_TRY(aw_wlf_shift(model, m, m->temperature, &shift, error));
    for (int k = 0; k < m->medium.terms.count; k++)
        m->medium.terms.items[k].pole /= shift;
    return AW_OK;
}
