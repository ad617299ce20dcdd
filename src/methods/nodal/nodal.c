/* The source paper's own system, in which the stresses are unknowns at the nodes. */
#include "methods/nodal/stepper.h"
#include "methods/plane_mesh.h"
#include "plan/cost.h"
#include "plan/pml.h"

#define REFUSE(key, text, ...) \
    AW_REFUSE_AT(model, key, "formulation: nodal " text "use formulation: condensed", ##__VA_ARGS__)

static bool is_asked_for(const aw_model *model)
{
    return model->formulation == AW_NODAL;
}

static aw_status admit_ground(const aw_model *model, aw_error *error)
{
    for (const aw_material *m = model->materials.items;
         m < model->materials.items + model->materials.count; m++) {
        const aw_phrase key = aw_phrase_of("materials.%s", m->name);
        if (!m->unused && !m->hidden && (aw_material_has_q(m) || m->medium.terms.count))
            return REFUSE(key.text, "has no memory in materials, and '%s' has %s; ", m->name,
                          aw_material_has_q(m)           ? "q"
                          : aw_given(m->prony.long_term) ? "prony"
                                                         : "zener");
        if (!m->unused && !m->hidden && m->medium.fluid)
            return REFUSE(key.text, "has no fluids, and '%s' is one; ", m->name);
    }
    for (int i = 0; i < model->domain.layers.count; i++) {
        if (aw_given(model->domain.layers.items[i].bond))
            return REFUSE(AW_KEY("domain.layers.%d.bond", i), "has no bond; ");
        if (model->domain.layers.items[i].to)
            return REFUSE(AW_KEY("domain.layers.%d.to", i),
                          "has no graded layer; give it as slices, or ");
    }
    return AW_OK;
}

static aw_status admit(aw_model *model, aw_error *error)
{
    if (!aw_is_timed(model))
        return REFUSE("formulation", "has no analysis: %s; ", aw_analysis_name(model));
    if (aw_has_plate(model))
        return REFUSE("loads.0.type", "has no %s; ", "plate");
    AW_TRY(admit_ground(model, error));
    for (int edge = -1; edge < AW_EDGES; edge++) {
        const aw_pml_profile *p = aw_model_pml(model, edge);
        if (p->shift > 0 || p->multiaxial > 0)
            return REFUSE(
                AW_KEY("%s.%s", aw_pml_key(edge).text, p->shift > 0 ? "shift" : "multiaxial"),
                "has no %s; set it to 0, or ", p->shift > 0 ? "shift" : "multiaxial damping");
    }
    for (int i = 0; i < model->loads.count; i++) {
        const aw_load *load = &model->loads.items[i];
        if (aw_is_axisymmetric(model) && !aw_load_is_symmetric(load))
            return REFUSE(AW_KEY("loads.%d", i), "has no load that is not symmetric about the "
                                                 "axis, such as a horizontal one or a torque; ");
        if (aw_load_kind_of(load).extent == AW_AT_POINT && load->z != 0)
            return REFUSE(AW_KEY("loads.%d", i),
                          "cannot take a buried point source, which excites the "
                          "checkerboard motion that its continuous stresses do not resist; ");
    }
    if (model->mesh.order > 2)
        return REFUSE("mesh.order",
                      "has bilinear and biquadratic pairs only; set mesh.order to 1 or 2, or ");
    if (model->pml.form != AW_STRETCHED)
        return REFUSE("pml.form", "has no other pml.form than stretched; remove it, or ");
    return AW_OK;
}

/* Each step also multiplies by the assembled matrices. */
static aw_cost cost(const aw_model *model, aw_problem_size problem)
{
    const aw_factoring matrix = {AW_PLANAR + AW_PLANAR_TENSOR, 70 * pow(problem.order + 1, 4), 2};
    aw_cost out = aw_cost_of_factoring(model, problem, matrix);
    out.seconds += 1e-9 * problem.steps * problem.cells * matrix.cell_entries;
    return out;
}

static const aw_discretization pairs = {.name = "implicit",
                                        .number = 1,
                                        .continuous_stress = true,
                                        .setback = 2,
                                        .cost = cost,
                                        .design_pml = aw_pml_design};

const aw_method aw_nodal_method = {.name = "implicit",
                                   .is_asked_for = is_asked_for,
                                   .admit = admit,
                                   .plan = aw_plan_on_plane,
                                   .cost = aw_mesh_plan_cost,
                                   .describe = aw_mesh_plan_describe,
                                   .discretization = &pairs,
                                   .stepper = &aw_nodal_stepper};
