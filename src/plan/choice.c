#include "plan/choice.h"

#include "physics/medium.h"
#include "physics/timeline.h"
#include "plan/cost.h"
#include "text/numbers.h"

/* The highest eigenvalue of a row of elements of unit length and speed, with a diagonal mass. */
static const double highest[] = {0, 4, 24, 74.3, 183.3, 391.2, 747, 1311, 2153};

/* The rival must be this many times faster, as its PML is the less stable. */
static const double rival_gain = 1.3;
/* What any run takes to start, so that two trifling solves count as alike. */
static const double start_seconds = 0.2;

/* A companion that is finer than the case's mesh stays implicit, unless its factor would take more
 * than these bytes, and the rival at most this many times as long. */
static const double most_bytes = 1.2e9, rival_loss = 2;

/* The outputs count half, as the solves that measure the error have none. */
int aw_method_choose(aw_planner *p, const aw_discretization *const both[2],
                     const aw_problem_size problems[2])
{
    double seconds[2], bytes[2];
    for (int k = 0; k < 2; k++) {
        aw_plan_adopt(p, both[k]);
        bytes[k] = aw_cost_of(p, problems[k], false).memory;
        seconds[k] = start_seconds + (aw_cost_of(p, problems[k], true).seconds +
                                      aw_cost_of(p, problems[k], false).seconds) /
                                         2;
    }
    /* The explicit method's dispersion correction magnifies what lies far beyond its band. */
    bool sharp = aw_spectrum_above(&p->spectrum, p->spectrum.response, 1.5 * p->band) >
                 p->tolerance * p->tolerance;
    bool faster = !sharp && (p->fineness.replaced[AW_CAUSE_MESH]
                                 ? bytes[0] > most_bytes && seconds[1] <= rival_loss * seconds[0]
                                 : seconds[0] >= rival_gain * seconds[1]);
    p->method_reason = "by their expected times";
    (void)aw_pool_print(p->model->pool, &p->method_reason, NULL,
                        "as an %s solve would take about %s and an %s one %s%s", both[1]->name,
                        aw_duration(seconds[1]).text, both[0]->name, aw_duration(seconds[0]).text,
                        faster || seconds[1] > seconds[0] ? ""
                        : sharp                           ? "; the signal is too sharp for it"
                                : "; it is chosen only where it is clearly faster");
    aw_plan_adopt(p, both[faster]);
    p->rival = NULL;
    return faster;
}

double aw_method_implicit_steps(const aw_planner *p)
{
    static const double overrun = 30; /* the steps past the end that the correction needs */
    return p->model->time.duration * fmin(p->band, p->late_band) + overrun;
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
    for (int k = 0; k < p->model->modes.count; k++)
        turning = fmax(turning, p->model->modes.items[k].order);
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

aw_status aw_plan_method(aw_planner *p, const aw_mesh_facts *facts, int cells, aw_error *error)
{
    aw_model *model = p->model;
    p->limit = 2 / (facts->frequency * sqrt(highest[model->mesh.order]));
    if (facts->grazes_axis && p->discretization->axis_objection)
        return AW_REFUSE_AT(model, "method", "%s", p->discretization->axis_objection);
    if (facts->grazes_axis && p->rival && p->rival->axis_objection) {
        p->method_reason = "as some elements meet the axis in a corner";
        p->rival = NULL;
    }
    if (p->rival) {
        static const double pml_share = 0.3; /* of the regular cells, before the PML is planned */
        const aw_discretization *const both[] = {p->discretization, p->rival};
        aw_problem_size problems[2];
        for (int k = 0; k < 2; k++)
            problems[k] = (aw_problem_size){
                model->mesh.order,
                (1 + pml_share) * cells,
                pml_share * cells,
                sqrt(cells),
                facts->terms,
                both[k]->leapfrog ? aw_method_leaps(p, p->limit) : aw_method_implicit_steps(p)};
        aw_method_choose(p, both, problems);
    }
    return AW_OK;
}
