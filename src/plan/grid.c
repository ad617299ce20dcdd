#include "plan/grid.h"

#include "base/limits.h"
#include "plan/choice.h"
#include "plan/demands.h"
#include "plan/domain.h"
#include "text/numbers.h"

static aw_status size_problem(const aw_planner *p, int order, aw_problem_size *problem,
                              aw_error *error)
{
    AW_SCRATCH(scratch);
    const aw_model *model = p->model;
    aw_sizing sizing[2];
    AW_TRY(aw_domain_sizing(&scratch, p, order, sizing, error));
    double rows = 1.5 + 12.0 / order, count[2], terms = aw_model_mean_terms(model);
    for (int axis = 0; axis < 2; axis++)
        count[axis] = aw_sizing_count(&sizing[axis]);
    double wide =
        count[0] + (model->domain.side == AW_ABSORBING) * (1 + aw_given(model->domain.left)) * rows;
    double tall = count[1] + ((aw_model_edge_kind(model, AW_BOTTOM) == AW_ABSORBING) +
                              (aw_model_edge_kind(model, AW_TOP) == AW_ABSORBING)) *
                                 rows;
    *problem = (aw_problem_size){
        order,
        model->modes.count * wide * tall,
        !aw_is_timed(model) ? 0 : model->modes.count * (wide * tall - count[0] * count[1]),
        fmin(wide, tall),
        terms,
        !aw_is_timed(model)
            ? aw_model_rows(model)
            : aw_or(model->time.duration / model->time.step, aw_method_implicit_steps(p))};
    double limit = 1e-3 / p->band;
    if (model->chosen.leapfrog && fmax(count[0], count[1]) < AW_MAX_GRID_LINES)
        AW_TRY(aw_method_limit_on(p, sizing, order, &limit, error));
    problem->steps = model->chosen.leapfrog ? aw_method_leaps(p, limit) : problem->steps;
    return AW_OK;
}

/* The cheapest order from `first` on. A checked plan leaves room for one order more. */
static aw_status find_cheapest(const aw_planner *p, int first, aw_problem_size *problem,
                               aw_error *error)
{
    int last =
        p->safe ? AW_MAX_ORDER : AW_MAX_ORDER - (int)fmax(p->fineness.level[AW_CAUSE_MESH], 1);
    double least = INFINITY;
    for (int order = first; order <= last || order == first; order++) {
        aw_problem_size trial;
        AW_TRY(size_problem(p, order, &trial, error));
        double seconds = aw_cost_of(p, trial, false).seconds;
        if (order == first || seconds < least) {
            least = seconds;
            *problem = trial;
        }
    }
    return AW_OK;
}

/* The order that the sizes are made for. Below order 4 thin layers and high Poisson's ratios lock.
 * A static field is smooth but for a few points, so there a high order is cheapest. So it is over
 * many wavelengths, where a companion of a low order is far off and calls for another round. */
static aw_status choose_order(aw_planner *p, aw_problem_size *problem, aw_error *error)
{
    enum { HIGH_ORDER = 6 };
    static const double dear_seconds = 0.7, worth = 2.2; /* the second is a ratio of costs */
    aw_fineness *fineness = &p->fineness;
    aw_problem_size high;
    if (fineness->order > 0)
        return size_problem(p, fineness->order, problem, error);
    bool smooth = aw_is_static(p->model) && p->model->tolerance < 0.03;
    AW_TRY(find_cheapest(p, (int)fmax(fineness->least_order, smooth ? HIGH_ORDER : AW_LEAST_ORDER),
                         problem, error));
    double seconds = aw_cost_of(p, *problem, false).seconds;
    if (!p->safe && !fineness->least_order && aw_is_timed(p->model) &&
        problem->order < HIGH_ORDER && seconds > dear_seconds) {
        AW_TRY(size_problem(p, HIGH_ORDER, &high, error));
        *problem = aw_cost_of(p, high, false).seconds < worth * seconds ? high : *problem;
    }
    fineness->order = problem->order;
    return AW_OK;
}

/* Each method has its own best order. */
static aw_status choose_method(aw_planner *p, aw_problem_size *problem, aw_error *error)
{
    const aw_discretization *const both[] = {p->discretization, p->rival};
    aw_problem_size problems[2];
    int given = p->fineness.order;
    if (!p->rival)
        return choose_order(p, problem, error);
    for (int k = 0; k < 2; k++) {
        aw_plan_adopt(p, both[k]);
        p->fineness.order = given;
        AW_TRY(choose_order(p, &problems[k], error));
    }
    *problem = problems[aw_method_choose(p, both, problems)];
    p->fineness.order = problem->order;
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
            apart = apart && aw_are_apart(lines->items[i], marks->items[k]);
        if (apart)
            AW_APPEND(p->model->pool, merged, lines->items[i]);
    }
    for (int k = 0; k < marks->count; k++)
        AW_APPEND(p->model->pool, merged, marks->items[k]);
    *lines = merged;
    return aw_marks_settle(p->model->pool, lines, extent, error);
}

aw_status aw_plan_grid(aw_planner *planner, aw_resources resources, aw_error *error)
{
    aw_model *model = planner->model;
    aw_numbers *lines = model->mesh.lines;
    aw_fineness *fineness = &planner->fineness;
    if (!fineness->order && !(planner->open.lines && planner->open.order))
        fineness->order = model->mesh.order > 0 ? model->mesh.order : 2;
    if (!model->mesh.file) {
        AW_SCRATCH(scratch);
        aw_problem_size problem;
        aw_sizing sizing[2];
        AW_TRY(aw_domain_settle(planner, error));
        for (int axis = 0; axis < 2; axis++)
            if (lines[axis].count)
                AW_TRY(merge_lines(planner, axis, error));
        AW_TRY(choose_method(planner, &problem, error));
        AW_TRY(aw_cost_check(planner, problem, resources, error));
        AW_TRY(aw_domain_sizing(&scratch, planner, fineness->order, sizing, error));
        for (int axis = 0; axis < 2; axis++) {
            if (aw_sizing_count(&sizing[axis]) >= AW_MAX_GRID_LINES)
                return AW_REFUSE_AT(model, "mesh",
                                    "the grid passes the limit of %d lines along %c; enlarge "
                                    "mesh.size, or shrink the domain",
                                    AW_MAX_GRID_LINES, "rz"[axis]);
            AW_TRY(aw_sizing_lines(model->pool, &sizing[axis], &lines[axis], error));
        }
    }
    aw_plan_set_order(planner);
    return AW_OK;
}

aw_status aw_plan_grid_like(aw_planner *planner, const aw_planner *like, aw_resources resources,
                            aw_error *error)
{
    aw_model *model = planner->model;
    const aw_model *other = like->model;
    int last = model->domain.layers.count - 1;
    if (model->mesh.file || other->mesh.file || last != other->domain.layers.count - 1)
        return aw_plan_grid(planner, resources, error);
    aw_layer *bottom = &model->domain.layers.items[last];
    model->domain.radius = aw_or(model->domain.radius, other->domain.radius);
    bottom->thickness = aw_or(bottom->thickness, other->domain.layers.items[last].thickness);
    /* An edge that is not cut follows this model's own layers. */
    if (!aw_given(model->domain.z.low)) {
        double end = aw_or(aw_rounded(-aw_model_depth(model), 14), -INFINITY);
        bool cut = aw_given(other->domain.z.low) &&
                   other->domain.z.low != aw_rounded(-aw_model_depth(other), 14);
        model->domain.z =
            (aw_range){cut ? fmax(other->domain.z.low, end) : end, aw_or(other->domain.z.high, 0)};
    }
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
    return aw_plan_grid(planner, resources, error);
}
