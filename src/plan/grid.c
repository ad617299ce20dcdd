/* The order, and the grid lines of a layered domain. */
#include "base/limits.h"
#include "plan/cost.h"
#include "plan/domain.h"

static aw_status size_job(const aw_planner *p, int order, aw_job *job, aw_error *error)
{
    AW_SCRATCH(scratch);
    const aw_model *model = p->model;
    aw_sizing sizing[2];
    AW_TRY(aw_domain_sizing(&scratch, p, order, sizing, error));
    double rows = 1.5 + 12.0 / order, count[2], terms = 0;
    for (int axis = 0; axis < 2; axis++)
        count[axis] = aw_sizing_count(&sizing[axis]);
    double wide =
        count[0] + (model->domain.side == AW_ABSORBING) * (1 + aw_given(model->domain.left)) * rows;
    double tall =
        count[1] +
        ((model->domain.bottom == AW_ABSORBING) + (model->domain.top == AW_ABSORBING)) * rows;
    for (int m = 0; m < model->materials.count; m++)
        terms += (double)model->materials.items[m].medium.terms.count / model->materials.count;
    *job = (aw_job){
        order,
        wide * tall,
        wide * tall - count[0] * count[1],
        fmin(wide, tall),
        terms,
        aw_or(model->time.duration / model->time.step, model->time.duration * p->band + 30)};
    return AW_OK;
}

static aw_status choose_order(const aw_planner *p, aw_job *job, aw_error *error)
{
    aw_model *model = p->model;
    if (model->mesh.order > 0)
        return size_job(p, model->mesh.order, job, error);
    /* Below order 4 thin layers and high Poisson's ratios lock. */
    double least = INFINITY;
    for (int order = 4; order <= AW_MAX_ORDER; order++) {
        aw_job trial;
        AW_TRY(size_job(p, order, &trial, error));
        double seconds = aw_cost_of(model, trial, false).seconds;
        if (order == 4 || seconds < least) {
            least = seconds;
            *job = trial;
        }
    }
    model->mesh.order = job->order;
    return AW_OK;
}

/* Given lines are kept, and the geometry's marks added. A line all but on a mark gives way. */
static aw_status merge_lines(const aw_planner *p, int axis, aw_error *error)
{
    const aw_numbers *marks = &p->marks[axis];
    aw_numbers *lines = &p->model->mesh.lines[axis], merged = {0};
    aw_range extent = {marks->items[0], marks->items[marks->count - 1]};
    for (int i = 0; i < lines->count; i++) {
        bool apart = true;
        for (int k = 0; k < marks->count; k++)
            apart = apart &&
                    fabs(lines->items[i] - marks->items[k]) > 1e-8 * (extent.high - extent.low);
        if (apart)
            AW_APPEND(p->model->pool, merged, lines->items[i]);
    }
    for (int k = 0; k < marks->count; k++)
        AW_APPEND(p->model->pool, merged, marks->items[k]);
    *lines = merged;
    return aw_marks_settle(p->model->pool, lines, extent, error);
}

aw_status aw_plan_grid(aw_planner *planner, aw_room room, aw_error *error)
{
    aw_model *model = planner->model;
    aw_numbers *lines = model->mesh.lines;
    planner->chose_mesh =
        !(aw_given(model->mesh.size) || model->mesh.file || lines[0].count || lines[1].count);
    if (model->mesh.order < 0 && (!planner->chose_mesh || model->formulation == AW_NODAL))
        model->mesh.order = 2;
    if (!model->mesh.file) {
        AW_SCRATCH(scratch);
        aw_job job;
        aw_sizing sizing[2];
        AW_TRY(aw_domain_settle(planner, error));
        for (int axis = 0; axis < 2; axis++)
            if (lines[axis].count)
                AW_TRY(merge_lines(planner, axis, error));
        AW_TRY(choose_order(planner, &job, error));
        AW_TRY(aw_cost_check(model, job, room, error));
        AW_TRY(aw_domain_sizing(&scratch, planner, model->mesh.order, sizing, error));
        for (int axis = 0; axis < 2; axis++) {
            if (aw_sizing_count(&sizing[axis]) >= AW_MAX_GRID_LINES)
                return AW_REFUSE_AT(model, "mesh",
                                    "the grid passes the limit of %d lines along %c; enlarge "
                                    "mesh.size, or shrink the domain",
                                    AW_MAX_GRID_LINES, "rz"[axis]);
            AW_TRY(aw_sizing_lines(model->pool, &sizing[axis], &lines[axis], error));
        }
    }
    planner->rim_size = aw_domain_rim_size(planner, model->mesh.order);
    return AW_OK;
}

aw_status aw_plan_grid_like(aw_planner *planner, const aw_planner *like, aw_room room,
                            aw_error *error)
{
    aw_model *model = planner->model;
    const aw_model *other = like->model;
    int last = model->domain.layers.count - 1;
    if (model->mesh.file || other->mesh.file || last != other->domain.layers.count - 1)
        return aw_plan_grid(planner, room, error);
    aw_layer *bottom = &model->domain.layers.items[last];
    model->domain.radius = aw_or(model->domain.radius, other->domain.radius);
    bottom->thickness = aw_or(bottom->thickness, other->domain.layers.items[last].thickness);
    AW_TRY(aw_domain_settle(planner, error));
    for (int axis = 0; axis < 2; axis++) {
        const aw_numbers *from = &like->marks[axis], *to = &planner->marks[axis];
        aw_numbers *lines = &model->mesh.lines[axis];
        if (from->count != to->count)
            continue;
        *lines = (aw_numbers){0};
        for (int i = 0, k = 1; i < other->mesh.lines[axis].count; i++) {
            double x = other->mesh.lines[axis].items[i];
            while (k + 1 < from->count && x > from->items[k])
                k++;
            double share = (x - from->items[k - 1]) / (from->items[k] - from->items[k - 1]);
            AW_APPEND(model->pool, *lines,
                      to->items[k - 1] + share * (to->items[k] - to->items[k - 1]));
        }
    }
    planner->frozen = true;
    planner->marks[0] = planner->marks[1] = (aw_numbers){0};
    return aw_plan_grid(planner, room, error);
}
