#include "run/check.h"

#include <float.h>
#include <unistd.h>

/* A solve this cheap is always worth another try. */
static const double trifling_seconds = 1;

/* Two solves that differ by this many times the smaller one may record nothing real. */
static const double noise_estimate = 1.5;

static bool has_fallen(const aw_trend *trend, double estimate)
{
    return trend->best == 0 || (estimate < 0.6 * trend->best && estimate < noise_estimate);
}

/* While the waves are all wrong, the estimate stays near 1 however well the refining goes. Waves
 * that are out of phase cannot make it far more, so then the record is the solves' own error. */
static bool has_stalled(const aw_check *check, int k, const aw_trend *trend)
{
    const aw_plan *plan = check->solution->plan;
    double estimate = check->estimates[k];
    int patience = check->measure.records.items[k].faint ? 1 : estimate < 0.3 ? 2 : 4;
    if (aw_prepare_seconds(plan) < trifling_seconds)
        patience += 3;
    if (estimate > noise_estimate)
        patience = (int)fmin(patience, estimate > 5 * noise_estimate ? 1 : 2);
    return !has_fallen(trend, estimate) && trend->stalls + 1 >= patience;
}

/* Fills the difference at each record, with what lies beyond both bands. That is taken to be as
 * strong, beside the expected response, as what lies between them. */
static void find_differences(const aw_check *check, const aw_companion *a, const aw_companion *b)
{
    const aw_plan *plan = check->solution->plan;
    double low = fmin(a->max_frequency, b->max_frequency),
           high = fmax(a->max_frequency, b->max_frequency),
           turn = 2 * M_PI * plan->model->output.interval;
    aw_measure_compare(&check->measure, a->histories, b->histories, check->differences);
    if (!aw_is_timed(plan->model))
        return;
    double between = 0, unseen = aw_refine_unseen(&plan->planner, low, high, &between);
    aw_measure_compare_above(&check->measure, a->histories, b->histories, 0.9 * low * turn,
                             check->sharp);
    if (high > low)
        for (int k = 0; k < check->measure.records.count; k++) {
            double *own = &check->differences[k],
                   sharp = high * turn < 2.8 ? fmin(*own, check->sharp[k]) : *own;
            *own = hypot(*own, unseen * fmin(sharp / fmax(between, DBL_MIN), 2));
        }
}

static aw_companion own_solve(const aw_check *check)
{
    return (aw_companion){.max_frequency = check->solution->plan->model->time.max_frequency,
                          .solved = true,
                          .histories = check->solution->result->histories};
}

static aw_status give_estimate(const aw_check *check, aw_error *error)
{
    aw_result *result = check->solution->result;
    const aw_model *model = check->solution->plan->model;
    aw_estimate *estimate = &result->estimate;
    AW_NEW(&result->pool, estimate->stations, model->stations.count + 1);
    estimate->met = true;
    for (int k = 0; k < check->measure.records.count; k++) {
        const aw_record *record = &check->measure.records.items[k];
        double *own = &estimate->stations[record->station];
        *own = fmax(*own, check->estimates[k]);
        if (*own > estimate->stations[estimate->worst])
            estimate->worst = record->station;
        estimate->met = estimate->met && *own <= model->tolerance && !record->singular;
    }
    return AW_OK;
}

static aw_status begin(aw_pool *pool, aw_check *check, aw_error *error)
{
    const aw_result *result = check->solution->result;
    AW_TRY(aw_measure_create(pool, check->solution->plan->model, result, &check->measure, error));
    AW_NEW(pool, check->differences, check->measure.records.count);
    AW_NEW(pool, check->sharp, check->measure.records.count);
    AW_NEW(pool, check->estimates, check->measure.records.count);
    AW_NEW(pool, check->driving, check->measure.records.count);
    aw_measure_weigh(&check->measure, check->companion->histories);
    aw_measure_weigh(&check->measure, result->histories);
    return AW_OK;
}

/* Raises the estimates to what the check's companion shows. */
static aw_status compare(aw_pool *pool, aw_check *check, const aw_trend *trends, aw_error *error)
{
    const aw_plan *plan = check->solution->plan;
    const aw_companion own = own_solve(check);
    double safety = aw_refine_safety(&plan->planner, &check->companion->fineness);
    if (!check->estimates)
        AW_TRY(begin(pool, check, error));
    find_differences(check, &own, check->companion);
    for (int k = 0; k < check->measure.records.count; k++) {
        check->estimates[k] = fmax(check->estimates[k], safety * check->differences[k]);
        double excess = check->estimates[k] / plan->model->tolerance;
        check->driving[k] = excess > 1 && !check->measure.records.items[k].singular &&
                            !has_stalled(check, k, &trends[k]);
        check->worst = fmax(check->worst, check->driving[k] ? excess : 0);
    }
    return give_estimate(check, error);
}

/* Two solves of few elements can agree by chance, most easily in a gradient. So a cheap solve that
 * passes is held against a finer one too, unless it passed with room to spare, and at once
 * or against the solve before it. */
static bool wants_second(const aw_check *check, bool surprised)
{
    const aw_plan *plan = check->solution->plan;
    bool small = plan->model->chosen.leapfrog ? aw_plan_cost(plan, false).unknowns < 12000
                                              : aw_prepare_seconds(plan) < 0.75;
    bool close = aw_result_error(check->solution->result, -1) > 0.6 * plan->model->tolerance;
    return check->worst == 0 && !plan->planner.open.fixed[AW_CAUSE_MESH] && small &&
           (surprised || close || plan->planner.gradients);
}

aw_status aw_check_measure(aw_pool *pool, aw_solution *solution, aw_companions *companions,
                           const aw_trend *trends, bool surprised, aw_check *out, aw_error *error)
{
    const aw_planner *planner = &solution->plan->planner;
    const aw_comm *comm = &solution->context->session->comm;
    const aw_companion *second = NULL;
    *out = (aw_check){.solution = solution, .companions = companions};
    AW_TRY(aw_companions_solve(companions, solution, aw_refine_companion(planner),
                               "to measure the error", &out->companion, error));
    if (!out->companion->solved)
        return AW_OK;
    AW_TRY(aw_comm_agree(comm, compare(pool, out, trends, error), error));
    if (!wants_second(out, surprised))
        return AW_OK;
    AW_TRY(aw_companions_solve(companions, solution, aw_refine_second_companion(planner),
                               "to confirm the error", &second, error));
    if (!second->solved)
        return AW_OK;
    out->companion = second;
    return aw_comm_agree(comm, compare(pool, out, trends, error), error);
}

/* The largest difference at a driving record, in units of the tolerance. What could not be solved
 * takes the whole blame. */
static double share_of(const aw_check *check, const aw_companion *a, const aw_companion *b)
{
    const aw_plan *plan = check->solution->plan;
    if (!a->solved || !b->solved)
        return check->worst;
    find_differences(check, a, b);
    double most = 0;
    for (int k = 0; k < check->measure.records.count; k++)
        if (check->driving[k])
            most = fmax(most, check->differences[k]);
    return aw_refine_safety(&plan->planner, &check->companion->fineness) * most /
           plan->model->tolerance;
}

static aw_status probe(const aw_check *check, aw_fineness fineness, const aw_companion **out,
                       aw_error *error)
{
    return aw_companions_solve(check->companions, check->solution, fineness, "to find the cause",
                               out, error);
}

/* The way from the companion to the solution changes one cause at a time, the most expensive last.
 * But what the case gives must not spoil the solves that judge the rest: a poor PML's error changes
 * with the mesh, and the nodal system cannot have the planner's usual PML. */
static const aw_cause *way_for(const aw_planner *planner)
{
    static const aw_cause usual[] = {AW_CAUSE_EDGE, AW_CAUSE_TIME, AW_CAUSE_MESH},
                          mesh_first[] = {AW_CAUSE_MESH, AW_CAUSE_EDGE, AW_CAUSE_TIME},
                          step_last[] = {AW_CAUSE_EDGE, AW_CAUSE_MESH, AW_CAUSE_TIME},
                          edge_last[] = {AW_CAUSE_TIME, AW_CAUSE_MESH, AW_CAUSE_EDGE};
    if (planner->discretization->by_levels)
        return planner->open.fixed[AW_CAUSE_EDGE] ? edge_last : usual;
    if (planner->discretization->continuous_stress)
        return usual;
    if (planner->open.fixed[AW_CAUSE_MESH] || !planner->open.profile)
        return mesh_first;
    return planner->model->time.dispersion_correction ? usual : step_last;
}

static aw_status blame_causes(aw_check *check, aw_error *error)
{
    const aw_planner *planner = &check->solution->plan->planner;
    const aw_cause *way = way_for(planner);
    const aw_companion own = own_solve(check);
    enum { LEGS = 3 };
    const aw_companion *stops[LEGS + 1] = {check->companion, NULL, NULL, &own};
    if (planner->model->eccentric || aw_case_gives(planner->model, "orders")) {
        AW_TRY(probe(check,
                     aw_refine_towards(stops[0]->fineness, &planner->fineness, AW_CAUSE_ORDERS),
                     &stops[0], error));
        check->blame.part[AW_CAUSE_ORDERS] = share_of(check, check->companion, stops[0]);
    }
    aw_fineness first = aw_refine_towards(stops[0]->fineness, &planner->fineness, way[0]);
    AW_TRY(probe(check, aw_refine_towards(first, &planner->fineness, way[1]), &stops[2], error));
    stops[1] = stops[2];
    if (share_of(check, stops[0], stops[2]) > check->blame.goal)
        AW_TRY(probe(check, first, &stops[1], error));
    for (int k = 0; k < LEGS; k++)
        check->blame.part[way[k]] = share_of(check, stops[k], stops[k + 1]);
    return AW_OK;
}

aw_status aw_check_blame(aw_check *check, aw_error *error)
{
    const aw_planner *planner = &check->solution->plan->planner;
    aw_blame *blame = &check->blame;
    blame->goal = 0.4;
    AW_TRY(blame_causes(check, error));
    /* A small step along both axes costs less than finding out which one needs it. */
    double part = blame->along[0] = blame->along[1] = blame->part[AW_CAUSE_MESH];
    if (planner->open.fixed[AW_CAUSE_MESH] || planner->discretization->by_levels || part < 4)
        return AW_OK;
    for (int axis = 0; axis < 2; axis++) {
        const aw_companion *finer = NULL;
        AW_TRY(probe(check, aw_refine_along(check->companion->fineness, axis, 0.75, 0.3), &finer,
                     error));
        blame->along[axis] = share_of(check, check->companion, finer);
    }
    return AW_OK;
}

void aw_check_give_up(aw_check *check)
{
    double tolerance = check->solution->plan->model->tolerance;
    for (int k = 0; k < check->measure.records.count; k++) {
        check->driving[k] =
            check->estimates[k] > tolerance && !check->measure.records.items[k].singular;
        check->worst = fmax(check->worst, check->driving[k] ? check->estimates[k] / tolerance : 0);
    }
}

void aw_check_close(const aw_check *check, aw_trend *trends)
{
    double tolerance = check->solution->plan->model->tolerance;
    for (int k = 0; k < check->measure.records.count; k++)
        if (has_fallen(&trends[k], check->estimates[k]) || check->estimates[k] <= tolerance)
            trends[k] = (aw_trend){check->estimates[k] <= tolerance ? 0 : check->estimates[k], 0};
        else
            trends[k].stalls++;
}
