#include "methods/plane_mesh.h"

#include "mesh/facts.h"
#include "mesh/import.h"
#include "mesh/lining.h"
#include "mesh/split.h"
#include "mesh/support.h"
#include "plan/choice.h"
#include "plan/grid.h"
#include "plan/statics.h"

static aw_status make_cells(aw_plan *plan, aw_grid_cache *grids, aw_error *error)
{
    aw_model *model = plan->model;
    AW_TRY(model->mesh.file ? aw_mesh_import(model, &plan->regular, error)
                            : aw_mesh_generate(model, grids, &plan->regular, error));
    if (model->mesh.file && model->chosen.leapfrog && aw_is_axisymmetric(model))
        AW_TRY(aw_mesh_line_axis(&plan->regular, error));
    aw_problem_size sample = {.order = model->mesh.order, .cells = 1e6, .across = 1e3};
    double most =
        sample.cells * plan->resources.memory / aw_cost_of(&plan->planner, sample, false).memory;
    AW_TRY(aw_mesh_refine(model, &plan->regular, plan->planner.cuts, most, error));
    return aw_mesh_stack(&plan->regular, model->modes.count, error);
}

static aw_status mesh(aw_plan *plan, const aw_plan *like, const aw_planning_tools *tools,
                      aw_error *error)
{
    aw_model *model = plan->model;
    aw_location *loads = NULL;
    AW_TRY(like ? aw_plan_grid_like(&plan->planner, &like->planner, plan->resources, error)
                : aw_plan_grid(&plan->planner, plan->resources, error));
    AW_TRY(make_cells(plan, tools->grids, error));
    AW_TRY(aw_mesh_facts_gather(model, &plan->regular, &plan->facts, error));
    if (aw_is_static(model))
        AW_TRY(aw_mesh_check_support(model, &plan->regular, error));
    AW_TRY(aw_plan_method(&plan->planner, &plan->facts, plan->regular.cell_count, error));
    AW_NEW(&plan->pool, loads, model->loads.count);
    AW_TRY(aw_loads_locate(model, &plan->regular, loads, error));
    AW_NEW(&plan->pool, plan->places, model->views.count);
    return aw_mesh_locate(model, &plan->regular, model->views.items, model->views.count,
                          plan->places, error);
}

static aw_status locate(const aw_plan *plan, int index, int *material, aw_error *error)
{
    const aw_model *model = plan->model;
    const aw_location *places = &plan->places[index * model->axes];
    for (int k = 0; k < model->axes; k++)
        if (places[k].cell < 0)
            return aw_station_refuse_place(model, index, error);
    *material = plan->regular.cells[places->cell].material;
    return AW_OK;
}

aw_problem_size aw_plane_size(const aw_plan *plan, const aw_margin *margin)
{
    const aw_mesh_facts *facts = &plan->facts;
    const aw_model *model = plan->model;
    double added = 0, rows[2] = {0, 0};
    for (int edge = 0; edge < AW_EDGES; edge++) {
        added += (double)facts->edge[edge].cells * margin->count[edge];
        rows[!aw_edge_is_radial(edge)] += facts->edge[edge].cells ? margin->count[edge] : 0;
    }
    added += rows[0] * rows[1] * model->modes.count;
    double cells = plan->regular.cell_count + added;
    double across = model->mesh.file ? sqrt(cells)
                                     : fmin(model->mesh.lines[0].count + rows[0],
                                            model->mesh.lines[1].count + rows[1]);
    return (aw_problem_size){
        model->mesh.order,  cells, margin->absorbs ? added : 0, across, facts->terms,
        plan->problem.steps};
}

aw_status aw_plane_far_margin(aw_pool *pool, const aw_plan *plan, double far, aw_margin *out,
                              aw_error *error)
{
    *out = (aw_margin){.absorbs = false};
    for (int edge = 0; edge < AW_EDGES; edge++) {
        aw_numbers ends;
        AW_TRY(aw_statics_rows(pool, &plan->planner, &plan->facts, edge, far, &ends, error));
        out->count[edge] = ends.count;
        out->ends[edge] = ends.items;
    }
    return AW_OK;
}

static aw_status extrude(aw_plan *plan, aw_error *error)
{
    const aw_model *model = plan->model;
    aw_margin margin = {.absorbs = true};
    if (!aw_is_timed(model))
        AW_TRY(aw_plane_far_margin(&plan->pool, plan, model->domain.far, &margin, error));
    if (margin.absorbs && model->pml.form != AW_DASHPOT)
        for (int edge = 0; edge < AW_EDGES; edge++)
            if (plan->facts.edge[edge].cells) {
                const aw_pml_profile *profile = &model->pml.edge[edge];
                margin.count[edge] = profile->elements + model->chosen.setback;
                margin.thickness[edge] = profile->thickness + model->chosen.setback *
                                                                  profile->thickness /
                                                                  profile->elements;
            }
    plan->problem = aw_plane_size(plan, &margin);
    AW_TRY(aw_cost_check(&plan->planner, plan->problem, plan->resources, error));
    plan->mesh = plan->regular;
    return aw_mesh_extrude(&plan->mesh, &margin, error);
}

aw_status aw_plan_on_plane(aw_plan *plan, const aw_plan *like, const aw_planning_tools *tools,
                           aw_error *error)
{
    static const aw_geometry plane = {mesh, locate, extrude};
    return aw_mesh_plan(plan, &plane, like, tools, error);
}
