#include "case/validate_scheme.h"

#define REFUSE(...) AW_REFUSE_AT(model, __VA_ARGS__)

static aw_status check_profile(const aw_model *model, const aw_pml_profile *p, const char *key,
                               aw_error *error)
{
    if (model->pml.form == AW_NEARLY && p->multiaxial > 0 && !aw_is_3d(model))
        return REFUSE(AW_KEY("%s.multiaxial", key),
                      "pml.form: nearly does not hold with multiaxial damping; remove it, or use "
                      "form: stretched");
    if (aw_pml_profile_jumps(p) && model->pml.form == AW_NEARLY)
        return REFUSE(AW_KEY("%s.degree", key),
                      "pml.form: nearly needs a stretch that starts from 1; give a degree above 0");
    if (model->pml.form == AW_SPLIT && (p->shift > 0 || p->scale > 1))
        return REFUSE(AW_KEY("%s.%s", key, p->shift > 0 ? "shift" : "scale"),
                      "pml.form: split has no %s; remove it, or use form: stretched",
                      p->shift > 0 ? "shift" : "scale");
    return AW_OK;
}

aw_status aw_validate_scheme(aw_model *model, aw_error *error)
{
    if (model->pml.form == AW_SPLIT && aw_is_axisymmetric(model))
        return REFUSE("pml.form", "pml.form: split is for plane strain, and not about an axis; use "
                                  "form: stretched, with multiaxial");
    for (int edge = -1; edge < AW_EDGES; edge++)
        AW_TRY(check_profile(model, aw_model_pml(model, edge), aw_pml_key(edge).text, error));
    if (model->error_check == 0 && aw_given(model->budget))
        AW_TRY(AW_WARN(model, "no-effect",
                       "budget has no effect with error_check: false; remove one"));
    aw_scheme_weights scheme = aw_model_weights(model);
    bool corrected = model->time.dispersion_correction == 1;
    if (corrected && (scheme.beta != 0.25 || scheme.gamma != 0.5))
        return REFUSE("time.dispersion_correction",
                      "dispersion_correction needs beta = 1/4 and gamma = 1/2; use "
                      "average-acceleration or trapezoidal, or remove it");
    return AW_OK;
}
