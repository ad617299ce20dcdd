#include "plan/refine.h"

#include "base/limits.h"

enum { MOST_EDGE_LEVEL = 9 };

aw_fineness aw_refine_companion(const aw_planner *planner)
{
    static const int better[AW_CAUSES] = {
        [AW_CAUSE_TIME] = 1, [AW_CAUSE_EDGE] = 1, [AW_CAUSE_ORDERS] = 1};
    aw_fineness out = planner->fineness;
    for (int cause = 0; cause < AW_CAUSES; cause++) {
        out.replaced[cause] = planner->open.fixed[cause];
        out.level[cause] += out.replaced[cause] ? better[cause] : -1;
    }
    if (out.replaced[AW_CAUSE_MESH] && !planner->model->chosen.leapfrog)
        out.method = 0;
    return out;
}

aw_fineness aw_refine_second_companion(const aw_planner *planner)
{
    aw_fineness out = aw_refine_companion(planner);
    for (int cause = 0; cause < AW_CAUSES; cause++)
        out.level[cause] = planner->fineness.level[cause] + 1;
    if (planner->model->mesh.order == AW_MAX_ORDER) {
        out.level[AW_CAUSE_MESH]--;
        out.replaced[AW_CAUSE_MESH] = true;
    }
    return out;
}

aw_fineness aw_refine_reference(const aw_planner *planner)
{
    aw_fineness out = planner->fineness;
    out.slack = fmax(out.slack / 15, 1e-7 / planner->model->tolerance);
    out.replaced[AW_CAUSE_TIME] = out.replaced[AW_CAUSE_EDGE] = true;
    out.replaced[AW_CAUSE_ORDERS] = true;
    out.level[AW_CAUSE_EDGE]++;
    out.level[AW_CAUSE_ORDERS]++;
    /* A given mesh may be finer than the tolerance asks, so it is kept, at a higher order. */
    out.replaced[AW_CAUSE_MESH] = planner->open.fixed[AW_CAUSE_MESH];
    if (planner->discretization->fixed_rate) /* whose cost is the square of their gain */
        out.slack = planner->fineness.slack / 2.5;
    else if (out.replaced[AW_CAUSE_MESH])
        out.level[AW_CAUSE_MESH] += planner->model->mesh.order < 4;
    else if (planner->model->mesh.order < AW_MAX_ORDER)
        out.order++;
    return out;
}

/* A coarser companion's own error is most of the difference, which is safe. A better one's is not,
 * and the difference falls short of the error by as much. */
double aw_refine_safety(const aw_planner *planner, const aw_fineness *companion)
{
    const int32_t *replaced = companion->replaced;
    if (replaced[AW_CAUSE_MESH] ||
        companion->level[AW_CAUSE_MESH] > planner->fineness.level[AW_CAUSE_MESH])
        return planner->discretization->fixed_rate ? 2 : 1.5;
    return replaced[AW_CAUSE_TIME] || replaced[AW_CAUSE_EDGE] ? 1.2 : 1;
}

double aw_refine_unseen(const aw_planner *planner, double low, double high, double *between)
{
    const aw_spectrum *s = &planner->spectrum;
    double unseen = aw_spectrum_above(s, s->response, 2 * M_PI * high);
    *between = sqrt(aw_spectrum_above(s, s->response, 2 * M_PI * low) - unseen);
    return sqrt(unseen);
}

aw_fineness aw_refine_towards(aw_fineness from, const aw_fineness *to, aw_cause cause)
{
    from.level[cause] = to->level[cause];
    from.replaced[cause] = to->replaced[cause];
    if (cause == AW_CAUSE_MESH)
        from.method = to->method;
    return from;
}

aw_fineness aw_refine_along(aw_fineness from, int axis, double factor, double near)
{
    double speed_floor = fmax(from.speed_floor[axis] * pow(factor, 0.7), 1);
    from.scale[axis] *= factor * from.speed_floor[axis] / speed_floor;
    from.speed_floor[axis] = speed_floor;
    from.near[axis] *= near;
    return from;
}

bool aw_refine_everything(const aw_planner *planner, aw_fineness *out)
{
    const aw_open_choices *open = &planner->open;
    *out = planner->fineness;
    for (int cause = 0; cause < AW_CAUSES; cause++)
        out->level[cause] += !open->fixed[cause];
    return open->lines && (planner->discretization->by_levels ||
                           (open->order && planner->model->mesh.order < AW_MAX_ORDER));
}

static int levels_for(double excess, double stride, int most)
{
    return (int)fmax(ceil(stride * fmin(log(excess) / log(AW_LEVEL_GAIN), most)), 1);
}

/* While the mesh has the waves all wrong, little is known of the near field and the edges. */
static bool is_lost(const aw_planner *p, const aw_blame *blame)
{
    return blame->part[AW_CAUSE_MESH] * p->model->tolerance > 0.3;
}

static void refine_lines(const aw_planner *p, const aw_blame *blame, double stride,
                         aw_fineness *out)
{
    int order = (int)fmax(p->model->mesh.order, 0); /* finite differences have none */
    double part = blame->part[AW_CAUSE_MESH], most = fmax(blame->along[0], blame->along[1]);
    /* A layer that is one element thick stays so until the elements are far smaller. */
    bool stuck = most < 0.25 * part;
    bool lost = is_lost(p, blame);
    for (int axis = 0; axis < 2; axis++) {
        double excess = part / blame->goal * (stuck ? 1 : blame->along[axis] / most);
        if (excess > 1 || blame->along[axis] == most) {
            double factor = fmin(fmax(pow(excess, -1.0 / (order + 2)), 0.45), 0.85);
            *out = aw_refine_along(*out, axis, pow(factor, stride),
                                   pow(fmax(1 / excess, lost ? 0.4 : 0.15), stride));
        }
    }
    if (p->open.order) {
        out->least_order = out->order + (stuck && order < AW_MAX_ORDER);
        out->order = out->method = 0;
    }
}

bool aw_refine_blamed(const aw_planner *planner, const aw_blame *blame, double stride,
                      aw_fineness *out)
{
    const aw_open_choices *open = &planner->open;
    int room = AW_MAX_ORDER - planner->model->mesh.order;
    const bool exhausted[AW_CAUSES] = {[AW_CAUSE_EDGE] = planner->fineness.level[AW_CAUSE_EDGE] >=
                                                         MOST_EDGE_LEVEL,
                                       [AW_CAUSE_MESH] = !open->lines && !room};
    double excess[AW_CAUSES], most = 0;
    bool any = false;
    for (int cause = 0; cause < AW_CAUSES; cause++)
        most = fmax(most, blame->part[cause]);
    for (int cause = 0; cause < AW_CAUSES; cause++) {
        /* Beside a far larger error, a small one is not measured well enough to act on. */
        bool blamed = blame->part[cause] > fmax(blame->goal, 0.1 * most) &&
                      open->refinable[cause] && !exhausted[cause];
        excess[cause] = blamed ? blame->part[cause] / blame->goal : 0;
        any = any || blamed;
    }
    *out = planner->fineness;
    if (excess[AW_CAUSE_TIME])
        out->level[AW_CAUSE_TIME] += levels_for(excess[AW_CAUSE_TIME], stride, 3);
    if (excess[AW_CAUSE_ORDERS])
        out->level[AW_CAUSE_ORDERS] += levels_for(excess[AW_CAUSE_ORDERS], stride, 4);
    if (excess[AW_CAUSE_EDGE])
        out->level[AW_CAUSE_EDGE] +=
            levels_for(excess[AW_CAUSE_EDGE], stride, is_lost(planner, blame) ? 1 : 2);
    if (excess[AW_CAUSE_MESH] && planner->discretization->by_levels)
        out->level[AW_CAUSE_MESH] += levels_for(excess[AW_CAUSE_MESH], stride, 3);
    else if (excess[AW_CAUSE_MESH] && open->lines)
        refine_lines(planner, blame, stride, out);
    else if (excess[AW_CAUSE_MESH])
        out->order += (int)fmin(levels_for(sqrt(excess[AW_CAUSE_MESH]), stride, 2), room);
    return any;
}
