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

static int usual_form(const aw_model *model)
{
    return aw_is_3d(model) ? AW_NEARLY : AW_STRETCHED;
}

static bool gives_profile(const aw_model *model)
{
    const aw_key *pml = aw_keys_row(aw_case_key.keys, "pml", AW_MAPPING);
    for (const aw_key *row = pml->keys; row->name; row++)
        if (!(row->flags & AW_SELECTS) && aw_key_is_given(row, model))
            return true;
    return false;
}

bool aw_plan_is_corrected(const aw_model *model, const aw_discretization *discretization)
{
    aw_scheme_weights scheme = aw_model_weights(model);
    if (model->time.dispersion_correction >= 0)
        return model->time.dispersion_correction;
    return !aw_given(model->time.step) && scheme.beta == 0.25 && scheme.gamma == 0.5 &&
           !discretization->continuous_stress;
}

/* The correction undoes the trapezoidal rule exactly, so then the band alone sets the error. */
static void free_in_time(const aw_model *model, const aw_discretization *d, aw_open_choices *is)
{
    bool free_loss = true, corrected = aw_plan_is_corrected(model, d);
    for (const aw_material *m = model->materials.items;
         m < model->materials.items + model->materials.count; m++)
        free_loss = free_loss && (m->unused || !aw_given(m->q_tolerance));
    bool trapezoidal = model->time.scheme == AW_TRAPEZOIDAL ||
                       (model->time.scheme < 0 && !aw_given(model->time.beta));
    is->band = !aw_given(model->time.max_frequency);
    bool bands = is->band && !aw_given(model->time.late_frequency);
    is->step = !aw_given(model->time.step);
    is->fixed[AW_CAUSE_TIME] = !(bands && corrected && trapezoidal && free_loss);
    is->refinable[AW_CAUSE_TIME] = free_loss && (corrected ? bands : is->step);
}

static void free_at_edges(const aw_model *model, const aw_discretization *d, aw_open_choices *is)
{
    bool side_absorbs = model->domain.side == AW_ABSORBING;
    bool free_side = side_absorbs && !aw_given(model->domain.radius) &&
                     !aw_given(model->domain.x.low) && !aw_given(model->domain.y.low);
    bool free_height = !aw_given(model->domain.z.low) && !model->mesh.file;
    bool free_bottom = free_height && !aw_given(aw_model_depth(model));
    is->extent = free_height && (free_side || !side_absorbs) && !aw_given(model->domain.left) &&
                 (free_bottom || model->domain.bottom != AW_ABSORBING);
    is->profile =
        !gives_profile(model) && model->pml.form == usual_form(model) && !d->continuous_stress;
    is->fixed[AW_CAUSE_EDGE] = !(is->extent && is->profile);
    is->refinable[AW_CAUSE_EDGE] =
        free_side || free_bottom || (!gives_profile(model) && model->pml.form != AW_DASHPOT);
}

static void free_in_space(const aw_model *model, const aw_discretization *d, aw_open_choices *is)
{
    is->lines = aw_model_leaves_lines(model);
    is->order = model->mesh.order < 0 && !d->continuous_stress;
    /* A companion of a lower order would lock, and say nothing of the error. */
    bool locks = !is->order && model->mesh.order < AW_LEAST_ORDER;
    is->fixed[AW_CAUSE_MESH] = !is->lines || d->continuous_stress || locks;
    is->refinable[AW_CAUSE_MESH] = is->lines || (is->order && !d->fixed_rate);
    is->fixed[AW_CAUSE_ORDERS] = model->orders.items != NULL;
    is->refinable[AW_CAUSE_ORDERS] = model->eccentric && !model->orders.items;
}

aw_open_choices aw_open_choices_of(const aw_model *model, const aw_discretization *discretization)
{
    aw_open_choices is = {.band = true, .step = true};
    free_in_space(model, discretization, &is);
    if (aw_is_timed(model)) {
        free_in_time(model, discretization, &is);
        free_at_edges(model, discretization, &is);
    } else { /* the ground goes on beyond the domain, wherever that ends */
        is.extent = is.profile = is.refinable[AW_CAUSE_EDGE] = !aw_given(model->domain.far);
        is.fixed[AW_CAUSE_EDGE] = !is.profile;
    }
    return is;
}

static void replace_time(aw_model *model)
{
    model->time.scheme = -1;
    model->time.alpha = model->time.beta = model->time.gamma = model->time.step = NAN;
    model->time.late_frequency = NAN;
    model->time.dispersion_correction = !aw_has_drop(model);
}

/* A PML whose place is given is moved by undamped elements, which leaves the mesh as it is. */
static void replace_edges(const aw_planner *p)
{
    aw_key_clear(aw_keys_row(aw_case_key.keys, "pml", AW_MAPPING), p->model);
    p->model->pml.form = usual_form(p->model);
    p->model->chosen.setback = p->open.extent ? 0 : p->discretization->setback;
}

void aw_plan_adopt(aw_planner *planner, const aw_discretization *discretization)
{
    planner->discretization = discretization;
    planner->model->chosen.leapfrog = discretization->leapfrog;
}

void aw_plan_begin(aw_planner *p)
{
    /* Below this tolerance, rounding in single precision would show. */
    static const double finest_in_single = 3e-4;
    aw_model *model = p->model;
    p->tolerance = model->tolerance * p->fineness.slack;
    p->cuts = 1;
    p->safe = !aw_model_is_checked(model) && !model->chosen.as_if_checked;
    p->shares = p->safe ? aw_safe_shares : checked_shares;
    aw_plan_adopt(p, p->discretization);
    /* A fit takes differences of the runs that follow a plan, so those are in double precision. */
    model->chosen.single =
        !p->open.follows && model->tolerance >= finest_in_single && aw_model_derivatives(model) < 2;
    if (p->fineness.replaced[AW_CAUSE_TIME] && aw_is_timed(model))
        replace_time(model);
    if (p->fineness.replaced[AW_CAUSE_EDGE] && aw_is_timed(model))
        replace_edges(p);
}

void aw_plan_inherit(aw_model *model, const aw_model *like)
{
    model->mesh.order = like->mesh.order;
    if (!aw_is_timed(model) || !aw_is_timed(like)) {
        model->domain.far = !aw_is_timed(model) ? aw_or(model->domain.far, like->domain.far) : NAN;
        return;
    }
    model->time.max_frequency = aw_or(model->time.max_frequency, like->time.max_frequency);
    if (!aw_given(model->time.step) && (model->method < 0 || model->method == like->method)) {
        model->time.step = like->chosen.leapfrog ? NAN : like->time.step; /* the limit moves */
        model->time.late_frequency = aw_or(model->time.late_frequency, like->time.late_frequency);
        model->time.dispersion_correction = like->time.dispersion_correction;
    }
    model->output.interval = aw_or(model->output.interval, like->output.interval);
    for (int m = 0; m < model->materials.count && m < like->materials.count; m++) {
        aw_material *own = &model->materials.items[m];
        if (aw_material_has_q(own))
            own->q_tolerance = aw_or(own->q_tolerance, like->materials.items[m].q_tolerance);
    }
    for (int edge = 0; edge < AW_EDGES; edge++) {
        aw_pml_profile_fill(&model->pml.edge[edge], &model->pml.all);
        aw_pml_profile_fill(&model->pml.edge[edge], &like->pml.edge[edge]);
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

void aw_pml_profile_fill(aw_pml_profile *p, const aw_pml_profile *defaults)
{
    *p = (aw_pml_profile){.elements = p->elements > 0 ? p->elements : defaults->elements,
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
