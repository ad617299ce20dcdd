#include "plan/method.h"

#include "case/validate_method.h"
#include "physics/medium.h"
#include "physics/timeline.h"
#include "text/numbers.h"

/* The highest eigenvalue of a row of elements of unit length and speed, with a diagonal mass. */
static const double highest[] = {0, 4, 24, 74.3, 183.3, 391.2, 747, 1311, 2153};

static void set_method(aw_planner *p, int method, const char *reason)
{
    p->model->method = method;
    p->method_reason = reason;
}

void aw_method_settle(aw_planner *p, bool options)
{
    aw_model *model = p->model;
    static const char *const keys[] = {"time.step", "time.scheme", "formulation"};
    bool given = false;
    for (int k = 0; k < AW_COUNT(keys); k++)
        given = given || aw_node_find(model->root, keys[k]);
    if (model->method >= 0)
        set_method(p, model->method,
                   aw_node_find(model->root, "method") ? "as the case says"
                                                       : "as the geometry or the PML needs it");
    else if (aw_is_static(model))
        set_method(p, AW_IMPLICIT, "as the analysis is static");
    else if (given)
        set_method(p, AW_IMPLICIT, "as the case gives a step, a scheme or a formulation");
    else if (options)
        set_method(p, AW_IMPLICIT, "as PETSc has options");
    else if (aw_model_pml_jumps(model))
        set_method(p, AW_IMPLICIT, "as the PML's stretch starts with a jump");
    else if (p->fineness.caution)
        set_method(p, AW_IMPLICIT, "as its PML is the more stable");
    else if (p->fineness.method)
        set_method(p, p->fineness.method - 1, "as in the solve before");
}

void aw_method_choose(aw_planner *p, const aw_problem_size problems[2])
{
    double seconds[2];
    for (int method = 0; method < 2; method++) {
        p->model->method = method;
        seconds[method] = AW_START_SECONDS + aw_cost_of(p->model, problems[method], false).seconds;
    }
    bool faster = seconds[AW_IMPLICIT] >= 2 * seconds[AW_EXPLICIT];
    const char *reason = "by their expected times";
    (void)aw_pool_print(p->model->pool, &reason, NULL,
                        "as an explicit solve would take about %s and an implicit one %s%s",
                        aw_duration(seconds[AW_EXPLICIT]).text,
                        aw_duration(seconds[AW_IMPLICIT]).text,
                        faster || seconds[AW_EXPLICIT] > seconds[AW_IMPLICIT]
                            ? ""
                            : "; explicit is chosen only where it is twice as fast");
    set_method(p, faster ? AW_EXPLICIT : AW_IMPLICIT, reason);
}

double aw_method_leaps(const aw_planner *p, double limit)
{
    double duration = p->model->time.duration;
    return (duration + 8 / p->band) / fmin(limit, aw_timeline_longest_leap(duration, p->band));
}

/* A bond's spring, between the nodes of the thinnest elements. */
static double bond_frequency(const aw_model *model, double thinnest, int order)
{
    double most = 0;
    for (int i = 0; i < model->domain.layers.count; i++) {
        const aw_layer *layer = &model->domain.layers.items[i];
        const aw_medium *medium = &model->materials.items[layer->index].medium;
        if (layer->bond * layer->thickness < 1e8 * medium->c44)
            most = fmax(most, 2 * layer->bond * order * (order + 1) / (medium->density * thinnest));
    }
    return sqrt(most);
}

/* The shortest element between each two marks. The axis's Jacobi rule counts as a shorter one. */
static aw_status find_shortest(aw_pool *pool, const aw_planner *p, const aw_sizing *sizing,
                               bool axis, double **out, aw_error *error)
{
    aw_numbers lines;
    double turning = 0;
    for (int k = 0; k < p->model->sheets.count; k++)
        turning = fmax(turning, p->model->sheets.items[k].order);
    AW_TRY(aw_sizing_lines(pool, sizing, &lines, error));
    AW_NEW(pool, *out, sizing->marks.count);
    for (int i = 1, k = 0; i < lines.count; i++) {
        double size = (lines.items[i] - lines.items[i - 1]) /
                      (axis && i == 1 ? fmax(1.2, 0.27 * turning) : 1);
        k += k + 2 < sizing->marks.count && lines.items[i - 1] >= sizing->marks.items[k + 1];
        (*out)[k] = (*out)[k] > 0 ? fmin((*out)[k], size) : size;
    }
    return AW_OK;
}

aw_status aw_method_limit_on(const aw_planner *p, const aw_sizing sizing[2], int order,
                             double *limit, aw_error *error)
{
    AW_SCRATCH(scratch);
    const aw_model *model = p->model;
    const aw_numbers *r = &sizing[0].marks, *z = &sizing[1].marks;
    double *shortest[2], *speeds = NULL, frequency = 0, thinnest = INFINITY;
    for (int axis = 0; axis < 2; axis++)
        AW_TRY(find_shortest(&scratch, p, &sizing[axis], !axis && aw_is_axisymmetric(model),
                             &shortest[axis], error));
    AW_NEW(&scratch, speeds, model->materials.count);
    for (int m = 0; m < model->materials.count; m++)
        speeds[m] = aw_medium_top_speed(&model->materials.items[m].medium);
    for (int j = 0; j + 1 < z->count; j++)
        for (int i = 0; i + 1 < r->count; i++) {
            aw_point at = {(r->items[i] + r->items[i + 1]) / 2,
                           (z->items[j] + z->items[j + 1]) / 2};
            double across = 1 / shortest[0][i], down = 1 / shortest[1][j];
            frequency = fmax(frequency, speeds[aw_model_material_at(model, at)] *
                                            hypot(fmax(across, down), 0.8 * fmin(across, down)));
            thinnest = fmin(thinnest, shortest[1][j]);
        }
    *limit = 2 / fmax(frequency * sqrt(highest[order]), bond_frequency(model, thinnest, order));
    return AW_OK;
}

aw_status aw_plan_method(aw_planner *p, const aw_survey *survey, int cells, aw_error *error)
{
    aw_model *model = p->model;
    p->limit = 2 / (survey->frequency * sqrt(highest[model->mesh.order]));
    if (survey->grazes_axis && aw_is_explicit(model))
        return AW_REFUSE_AT(
            model, "method",
            "method: explicit needs every element that meets the axis to lie along it, and "
            "this mesh has some that meet it in a corner; mesh it with quadrilaterals "
            "there, or use method: implicit");

    if (survey->grazes_axis && model->method < 0)
        set_method(p, AW_IMPLICIT, "as some elements meet the axis in a corner");
    if (model->method < 0) {
        aw_problem_size problems[2];
        for (int method = 0; method < 2; method++)
            problems[method] = (aw_problem_size){
                model->mesh.order,
                1.3 * cells,
                0.3 * cells,
                sqrt(cells),
                survey->terms,
                method ? aw_method_leaps(p, p->limit) : model->time.duration * p->band + 30};
        aw_method_choose(p, problems);
    }
    p->fineness.method = model->method + 1;
    return AW_OK;
}
