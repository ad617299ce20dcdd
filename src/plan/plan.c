/* What comes before the stages, and what they share. */
#include "plan/plan.h"

#include "base/limits.h"
#include "case/lookup.h"
#include "text/numbers.h"

const aw_tolerance_shares aw_safe_shares = {
    .band = 0.35, .loss = 0.25, .step = 0.5, .waves = 0.4, .near = 0.3, .pml = 0.07};

/* With a check behind it the band can be bold. The mesh and the PML are such that the companion,
 * too, is mostly within the tolerance, since a near miss costs more than the margin does. */
static const aw_tolerance_shares checked_shares = {
    .band = 0.7, .loss = 0.8, .step = 0.5, .waves = 0.35, .near = 0.35, .pml = 0.03};

static void replace_time(aw_model *model)
{
    model->time.scheme = -1;
    model->time.alpha = model->time.beta = model->time.gamma = model->time.step = NAN;
    model->time.dispersion_correction = true;
}

/* A PML whose place is given is moved by undamped elements, which leaves the mesh as it is. */
static void replace_edges(aw_model *model, const aw_freedom *freedom)
{
    aw_key_clear(aw_keys_row(aw_case_key.keys, "pml", AW_MAPPING), model);
    model->pml.form = aw_is_3d(model) ? AW_NEARLY : AW_STRETCHED;
    model->setback = freedom->extent                         ? 0
                     : model->method == AW_FINITE_DIFFERENCE ? 6
                     : aw_is_3d(model)                       ? 1
                                                             : 2;
}

void aw_plan_begin(aw_model *model, const aw_fineness *fineness, aw_freedom freedom,
                   aw_planner *out)
{
    *out = (aw_planner){.model = model,
                        .fineness = *fineness,
                        .freedom = freedom,
                        .tolerance = model->tolerance * fineness->slack,
                        .cuts = 1};
    /* The stepping has the last word. A fit takes
     * differences of the runs that follow a plan. */
    model->single = !freedom.follows && model->tolerance >= 3e-4 && aw_model_derivatives(model) < 2;

    out->safe = !aw_model_is_checked(model);
    out->shares = out->safe ? aw_safe_shares : checked_shares;
    if (fineness->replaced[AW_CAUSE_TIME] && !aw_is_static(model))
        replace_time(model);
    if (fineness->replaced[AW_CAUSE_EDGE] && !aw_is_static(model))
        replace_edges(model, &out->freedom);
    if (fineness->replaced[AW_CAUSE_MESH])
        model->formulation = AW_CONDENSED;
}

void aw_plan_inherit(aw_model *model, const aw_model *like)
{
    model->mesh.order = like->mesh.order;
    if (aw_is_static(model) || aw_is_static(like)) {
        model->domain.far = aw_is_static(model) ? aw_or(model->domain.far, like->domain.far) : NAN;
        return;
    }
    model->time.max_frequency = aw_or(model->time.max_frequency, like->time.max_frequency);
    if (!aw_given(model->time.step) && (model->method < 0 || model->method == like->method)) {
        model->time.step = aw_is_explicit(like) ? NAN : like->time.step; /* the limit moves */
        model->time.dispersion_correction = like->time.dispersion_correction;
    }
    model->output.interval = aw_or(model->output.interval, like->output.interval);
    for (int m = 0; m < model->materials.count && m < like->materials.count; m++) {
        aw_material *own = &model->materials.items[m];
        if (aw_material_has_q(own))
            own->q_tolerance = aw_or(own->q_tolerance, like->materials.items[m].q_tolerance);
    }
    for (int edge = 0; edge < AW_EDGES; edge++) {
        aw_profile_fill(&model->pml.edge[edge], &model->pml.all);
        aw_profile_fill(&model->pml.edge[edge], &like->pml.edge[edge]);
    }
}

double aw_plan_goal(const aw_planner *planner, aw_cause cause, double share)
{
    return share * planner->tolerance / pow(AW_LEVEL_GAIN, planner->fineness.level[cause]);
}

double aw_rounded_up(double x)
{
    double unit = pow(10, floor(log10(x)) - 1);
    return aw_rounded(ceil(x / unit - 1e-9) * unit, 2);
}

void aw_profile_fill(aw_profile *p, const aw_profile *defaults)
{
    *p = (aw_profile){.elements = p->elements > 0 ? p->elements : defaults->elements,
                      .thickness = aw_or(p->thickness, defaults->thickness),
                      .reflection = aw_or(p->reflection, defaults->reflection),
                      .degree = aw_or(p->degree, defaults->degree),
                      .speed = aw_or(p->speed, defaults->speed),
                      .scale = aw_or(p->scale, defaults->scale),
                      .scale_degree = aw_or(p->scale_degree, defaults->scale_degree),
                      .shift = aw_or(p->shift, defaults->shift),
                      .shift_degree = aw_or(p->shift_degree, defaults->shift_degree),
                      .multiaxial = aw_or(p->multiaxial, defaults->multiaxial)};
}

/* A mesh that is given may converge slowly, at its corners, so a better one is a third finer. */
void aw_plan_set_order(aw_planner *p)
{
    int order = p->fineness.order + p->fineness.level[AW_CAUSE_MESH];
    if (p->fineness.replaced[AW_CAUSE_MESH]) {
        int raised = order + (order + 2) / 3;
        p->cuts = raised > AW_MAX_ORDER ? 2 : 1;
        order = raised > AW_MAX_ORDER ? order - 1 : raised;
    }
    p->model->mesh.order = order;
}
