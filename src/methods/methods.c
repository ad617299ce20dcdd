#include "methods/methods.h"

#include "methods/mesh_plan.h"

extern const aw_method aw_differences_method, aw_hexahedra_method, aw_explicit_method,
    aw_nodal_method, aw_implicit_method;

/* The first that a case asks for is its method. */
static const aw_method *const methods[] = {&aw_differences_method, &aw_hexahedra_method,
                                           &aw_explicit_method,    &aw_nodal_method,
                                           &aw_implicit_method,    NULL};

static const aw_method *asked_for(const aw_model *model)
{
    for (int k = 0; methods[k]; k++)
        if (methods[k]->is_asked_for(model))
            return methods[k];
    return NULL;
}

aw_status aw_methods_admit(aw_model *model, aw_error *error)
{
    const aw_method *method = asked_for(model);
    return method ? method->admit(model, error) : AW_OK;
}

bool aw_methods_average_cells(const aw_model *model)
{
    return asked_for(model) == &aw_differences_method;
}

void aw_methods_condense(aw_plan *plan)
{
    if (plan->method != &aw_nodal_method)
        return;
    plan->model->formulation = AW_CONDENSED;
    plan->method = &aw_implicit_method;
    plan->planner.discretization = plan->method->discretization;
}

/* Why the elements must be implicit, where the case leaves that open; or NULL. */
static const char *why_implicit(const aw_plan *plan, const aw_planning_tools *tools)
{
    const aw_model *model = plan->model;
    if (!aw_analysis_of(model)->timed)
        return "as the analysis is static";
    if (aw_case_gives(model, "time.step") || aw_case_gives(model, "time.scheme") ||
        aw_case_gives(model, "formulation"))
        return "as the case gives a step, a scheme or a formulation";
    if (tools->solver_options)
        return "as PETSc has options";
    for (int edge = -1; edge < AW_EDGES; edge++)
        if (aw_pml_profile_jumps(aw_model_pml(model, edge)))
            return "as the PML's stretch starts with a jump";
    return plan->planner.fineness.instabilities ? "as its PML is the more stable" : NULL;
}

/* Where only their speed decides, the planner gets both, and chooses once it knows the grid. */
static const aw_method *choose_elements(aw_plan *plan, const aw_planning_tools *tools)
{
    aw_planner *planner = &plan->planner;
    int before = planner->fineness.method;
    planner->method_reason = why_implicit(plan, tools);
    if (planner->method_reason)
        return &aw_implicit_method;
    planner->method_reason = "as in the solve before";
    planner->rival = before ? NULL : aw_explicit_method.discretization;
    return before == aw_explicit_method.discretization->number ? &aw_explicit_method
                                                               : &aw_implicit_method;
}

aw_status aw_methods_plan(aw_plan *plan, const aw_plan *like, const aw_planning_tools *tools,
                          aw_error *error)
{
    aw_model *model = plan->model;
    aw_planner *planner = &plan->planner;
    const aw_method *method = asked_for(model);
    if (!method)
        model->method = -1;
    planner->model = model;
    planner->open =
        like ? AW_NOTHING_OPEN
             : aw_open_choices_of(model, (method ? method : &aw_implicit_method)->discretization);
    planner->method_reason = aw_case_gives(model, "method")
                                 ? "as the case says"
                                 : "as the geometry, the PML or the formulation needs it";
    plan->method = method ? method : choose_elements(plan, tools);
    planner->discretization = plan->method->discretization;
    if (planner->fineness.replaced[AW_CAUSE_MESH]) /* the nodal pairs have no higher order */
        aw_methods_condense(plan);
    AW_TRY(plan->method->plan(plan, like, tools, error));
    if (planner->discretization != plan->method->discretization) /* the rival was the faster */
        plan->method = &aw_explicit_method;
    AW_TRY(aw_mesh_plan_step(plan, tools->comm, error));
    aw_method_name(model, plan->method->name);
    return AW_OK;
}
