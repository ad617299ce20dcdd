#include "case/validate_method.h"

#define REFUSE(...) AW_REFUSE_AT(model, __VA_ARGS__)

static bool jumps(const aw_profile *p)
{
    return p->degree == 0 || (p->scale_degree == 0 && p->scale > 1);
}

bool aw_model_pml_jumps(const aw_model *model)
{
    bool any = jumps(&model->pml.all);
    for (int edge = 0; edge < AW_EDGES; edge++)
        any = any || jumps(&model->pml.edge[edge]);
    return any;
}

static aw_status check_profile(const aw_model *model, const aw_profile *p, const char *key,
                               aw_error *error)
{
    bool nodal = model->formulation == AW_NODAL;
    if (model->pml.form == AW_NEARLY && p->multiaxial > 0 && !aw_is_3d(model))
        return REFUSE(AW_KEY("%s.multiaxial", key),
                      "pml.form: nearly does not hold with multiaxial damping; remove it, or use "
                      "form: stretched");
    if (jumps(p) && (model->pml.form == AW_NEARLY || aw_is_explicit(model)))
        return REFUSE(AW_KEY("%s.degree", key),
                      "%s needs a stretch that starts from 1; give a degree above 0",
                      model->pml.form == AW_NEARLY ? "pml.form: nearly" : "method: explicit");
    if (model->pml.form == AW_SPLIT && (p->shift > 0 || p->scale > 1))
        return REFUSE(AW_KEY("%s.%s", key, p->shift > 0 ? "shift" : "scale"),
                      "pml.form: split has no %s; remove it, or use form: stretched",
                      p->shift > 0 ? "shift" : "scale");
    if (nodal && (p->shift > 0 || p->multiaxial > 0))
        return REFUSE(AW_KEY("%s.%s", key, p->shift > 0 ? "shift" : "multiaxial"),
                      "formulation: nodal has no %s; set it to 0, or use formulation: condensed",
                      p->shift > 0 ? "shift" : "multiaxial damping");
    return AW_OK;
}

/* The split layer has one method, so it chooses that. */
static aw_status check_explicit(aw_model *model, aw_error *error)
{
    bool split = model->pml.form == AW_SPLIT;
    if (split && aw_is_axisymmetric(model))
        return REFUSE("pml.form", "pml.form: split is for plane strain, and not about an axis; use "
                                  "form: stretched, with multiaxial");
    if (split && model->method == AW_IMPLICIT)
        return REFUSE(
            "pml.form",
            "pml.form: split is explicit; remove method: implicit, or use form: stretched");
    const char *asking = split && model->method < 0 ? "pml.form: split"
                         : aw_is_3d(model)          ? "geometry: 3d"
                                                    : "method: explicit";
    model->method = split ? AW_EXPLICIT : model->method;
    if (!aw_is_explicit(model))
        return AW_OK;
    if (aw_is_static(model))
        return REFUSE("method",
                      "%s steps through time, and analysis: static has none; remove method",
                      asking);
    if (model->formulation == AW_NODAL)
        return REFUSE("formulation", "formulation: nodal is implicit, and %s is not; remove one",
                      asking);
    if (model->time.scheme >= 0 || aw_given(model->time.beta))
        return REFUSE("time.scheme",
                      "%s steps by leapfrog, so time.scheme means nothing; remove one", asking);
    return AW_OK;
}

aw_status aw_validate_method(aw_model *model, aw_error *error)
{
    AW_TRY(check_explicit(model, error));
    AW_TRY(check_profile(model, &model->pml.all, "pml", error));
    for (int edge = 0; edge < AW_EDGES; edge++)
        AW_TRY(check_profile(model, &model->pml.edge[edge], AW_KEY("pml.%s", aw_edge_names[edge]),
                             error));
    if (model->error_check == 0 && aw_given(model->budget))
        AW_TRY(AW_WARN(model, "budget has no effect with error_check: false; remove one"));
    aw_scheme_weights scheme = aw_model_weights(model);
    bool corrected = model->time.dispersion_correction == 1;
    if (corrected && (scheme.beta != 0.25 || scheme.gamma != 0.5))
        return REFUSE("time.dispersion_correction",
                      "dispersion_correction needs beta = 1/4 and gamma = 1/2; use "
                      "average-acceleration or trapezoidal, or remove it");
    if (model->formulation != AW_NODAL)
        return AW_OK;
    for (int i = 0; i < model->loads.count && aw_is_axisymmetric(model); i++)
        if (!aw_load_is_symmetric(&model->loads.items[i]))
            return REFUSE(
                AW_KEY("loads.%d", i),
                "formulation: nodal has no load that is not symmetric about the axis, such "
                "as a horizontal one or a torque; use formulation: condensed");
    for (int i = 0; i < model->loads.count; i++)
        if (aw_load_kind_of(&model->loads.items[i]).extent == AW_AT_POINT &&
            model->loads.items[i].z != 0)
            return REFUSE(AW_KEY("loads.%d", i),
                          "formulation: nodal cannot take a buried point source, which excites the "
                          "checkerboard motion that its continuous stresses do not resist; use "
                          "formulation: condensed");
    if (model->mesh.order > 2)
        return REFUSE(
            "mesh.order",
            "formulation: nodal has bilinear and biquadratic pairs only; set mesh.order to 1 or 2");
    if (model->pml.form != AW_STRETCHED)
        return REFUSE("pml.form", "formulation: nodal has no other pml.form than stretched; remove "
                                  "it, or use formulation: condensed");
    return AW_OK;
}
