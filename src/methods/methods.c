#include "methods/methods.h"

#include "methods/mesh_plan.h"
#include "methods/modes/modes.h"
#include "methods/modes/speeds.h"

extern const aw_method aw_differences_method, aw_hexahedra_method, aw_explicit_method,
    aw_nodal_method, aw_implicit_method, aw_harmonic_method, aw_wavenumber_method, aw_modes_method;

/* The first that a case asks for is its method. */
static const aw_method *const methods[] = {
    &aw_modes_method,     &aw_wavenumber_method, &aw_differences_method,
    &aw_hexahedra_method, &aw_explicit_method,   &aw_nodal_method,
    &aw_harmonic_method,  &aw_implicit_method,   NULL};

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
    if (method != &aw_wavenumber_method && aw_case_gives(model, "integration"))
        return AW_REFUSE_AT(model, "integration",
                            "integration means nothing without method: wavenumber; remove it");
    if (method != &aw_wavenumber_method && model->analysis == AW_MOVING)
        return AW_REFUSE_AT(model, "method",
                            "analysis: moving is solved by wavenumbers alone; remove method");
    return method ? method->admit(model, error) : AW_OK;
}

aw_meshless aw_methods_without_mesh(const aw_model *model, const aw_plan *like, bool solver_options)
{
    const aw_method *own = &aw_wavenumber_method, *asked = asked_for(model);
    own = model->analysis == AW_MODES ? &aw_modes_method : own;
    bool open = model->method < 0 && !asked && !solver_options && (!like || like->method == own);
    return (aw_meshless){
        asked == own || (open && own->could_serve(model, true)) ? own->discretization->number : 0,
        asked == own || like};
}

bool aw_methods_is_meshless(int number)
{
    return number == aw_wavenumber_method.discretization->number;
}

const char *aw_methods_meshless_name(void)
{
    return aw_wavenumber_method.name;
}

aw_status aw_methods_advise(aw_plan *plan, const aw_model *given, aw_error *error)
{
    static const double long_wait = 10; /* seconds */
    const aw_method *own = &aw_wavenumber_method;
    if (given->method >= 0 || aw_plan_is_meshless(plan) ||
        aw_plan_cost(plan, true).seconds <= long_wait || own->could_serve(given, true) ||
        !own->could_serve(given, false))
        return AW_OK;
    return AW_NOTE_OF(plan->model,
                      "the elements will take a while, and this ground needs no mesh; if the "
                      "receivers are enough, method: wavenumber is likely to be far faster");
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
    if (!aw_is_timed(model))
        return "as the analysis has no time";
    if (aw_has_plate(model))
        return "as the load is a rigid plate";
    bool gives_time = aw_case_gives(model, "time.step") || aw_case_gives(model, "time.scheme") ||
                      aw_case_gives(model, "time.late_frequency");
    if ((gives_time && !plan->planner.fineness.replaced[AW_CAUSE_TIME]) ||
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
        return plan->model->analysis == AW_HARMONIC ? &aw_harmonic_method : &aw_implicit_method;
    planner->method_reason = "as in the solve before";
    planner->rival = before ? NULL : aw_explicit_method.discretization;
    return before == aw_explicit_method.discretization->number ? &aw_explicit_method
                                                               : &aw_implicit_method;
}

static aw_status plan_without_mesh(aw_plan *plan, const aw_plan *like,
                                   const aw_planning_tools *tools, aw_error *error)
{
    aw_planner *planner = &plan->planner;
    plan->method = plan->model->analysis == AW_MODES ? &aw_modes_method : &aw_wavenumber_method;
    planner->discretization = plan->method->discretization;
    planner->open = AW_NOTHING_OPEN;
    planner->method_reason = asked_for(plan->model)
                                 ? "as the case says"
                                 : "as nothing in the case needs a mesh, and it is the faster";
    aw_method_name(plan->model, plan->method->name);
    return plan->method->plan(plan, like, tools, error);
}

aw_status aw_methods_plan(aw_plan *plan, const aw_plan *like, const aw_planning_tools *tools,
                          aw_error *error)
{
    aw_model *model = plan->model;
    aw_planner *planner = &plan->planner;
    const aw_method *method = asked_for(model);
    planner->model = model;
    if (aw_methods_is_meshless(planner->fineness.method))
        return plan_without_mesh(plan, like, tools, error);
    if (model->analysis == AW_MOVING || model->analysis == AW_MODES)
        return AW_REFUSE_AT(model, "analysis",
                            "this command needs a mesh, and analysis: %s has none; use axiwave run",
                            aw_analysis_name(model));
    if (method == &aw_wavenumber_method) { /* the command needs a mesh all the same */
        model->integration.accuracy = model->integration.wrap_around = NAN;
        model->method = -1;
        method = asked_for(model);
    }
    /* A companion on a finer mesh than the case's may be too large to factorise. */
    if (method == &aw_implicit_method && planner->fineness.replaced[AW_CAUSE_MESH] &&
        planner->fineness.method != method->discretization->number)
        method = NULL;
    if (!method)
        model->method = -1;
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

aw_status aw_phase_speeds(const aw_elastic_layer *layers, int layer_count,
                          const aw_dispersion_point *points, int count, double *speeds,
                          aw_error *error)
{
    return aw_modes_phase_speeds(layers, layer_count, points, count, speeds, error);
}

double aw_plan_phase_speed(const aw_plan *plan, const aw_dispersion_point *point, bool *trapped)
{
    return aw_modes_phase_speed(plan, point, trapped);
}
