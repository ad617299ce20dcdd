#include "methods/mesh_plan.h"

#include "base/lanes.h"
#include "physics/timeline.h"
#include "plan/band.h"
#include "plan/choice.h"
#include "plan/describe.h"
#include "plan/orders.h"
#include "plan/pml.h"
#include "plan/statics.h"
#include "plan/stepping.h"
#include "text/numbers.h"

static aw_status fill(aw_plan *plan, const aw_geometry *geometry, const aw_plan *like,
                      const aw_planning_tools *tools, aw_error *error)
{
    aw_planner *planner = &plan->planner;
    aw_model *model = plan->model;
    bool waves = aw_analysis_of(model)->inertia;
    if (like)
        aw_plan_inherit(model, like->model);
    aw_plan_begin(planner);
    AW_TRY((waves ? aw_plan_band : aw_plan_statics)(planner, error));
    AW_TRY(aw_plan_orders(planner, error));
    AW_TRY(geometry->mesh(plan, like, tools, error));
    planner->fineness.method = planner->discretization->number;
    for (int i = 0, material = 0; i < model->stations.count; i++) {
        AW_TRY(geometry->locate(plan, i, &material, error));
        AW_TRY(aw_columns_add(model, i, material, &plan->columns, error));
    }
    AW_TRY(aw_columns_complete(model, &plan->columns, &plan->solved, error));
    AW_TRY((aw_is_timed(model) ? aw_plan_pml : aw_plan_far_edge)(planner, &plan->facts, error));
    if (aw_is_timed(model) && !model->chosen.leapfrog)
        AW_TRY(aw_plan_time(planner, &plan->facts, error));
    plan->problem.steps = model->chosen.leapfrog ? aw_method_leaps(planner, planner->limit)
                          : aw_is_timed(model)   ? aw_timeline_of(model).steps
                                                 : aw_model_rows(model);
    return geometry->extrude(plan, error);
}

aw_status aw_mesh_plan(aw_plan *plan, const aw_geometry *geometry, const aw_plan *like,
                       const aw_planning_tools *tools, aw_error *error)
{
    AW_TRY(tools->start_solvers(tools->session, error));
    return aw_comm_agree(tools->comm, fill(plan, geometry, like, tools, error), error);
}

/* An explicit step follows from the stability limit, which takes the whole mesh. */
aw_status aw_mesh_plan_step(aw_plan *plan, const aw_comm *comm, aw_error *error)
{
    static const double limit_safety = 0.995; /* iteration finds the limit from above, to this */
    if (!plan->model->chosen.leapfrog)
        return AW_OK;
    aw_model trial = *plan->model;
    double limit = 0;
    trial.time.step = plan->planner.limit;
    trial.chosen.single = true;
    AW_FLUSH_SUBNORMALS;
    AW_TRY(plan->method->find_limit(&trial, &plan->mesh, comm, &limit, error));
    plan->planner.limit = aw_rounded(limit_safety * limit, 3);
    AW_TRY(aw_plan_time(&plan->planner, &plan->facts, error));
    const aw_timeline timeline = aw_timeline_of(plan->model);
    plan->problem.steps = (double)timeline.steps * timeline.substeps;
    return aw_cost_check(&plan->planner, plan->problem, plan->resources, error);
}

aw_cost aw_mesh_plan_cost(const aw_plan *plan, bool outputs)
{
    return aw_cost_of(&plan->planner, plan->problem, outputs);
}

void aw_mesh_plan_describe(const aw_plan *plan, aw_buffer *text)
{
    aw_describe_mesh_plan(&plan->planner, &plan->facts, plan->problem, text);
}
