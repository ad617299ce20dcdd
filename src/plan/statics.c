#include "plan/statics.h"

#include "plan/band.h"
#include "plan/pml.h"

#define REFUSE(...) AW_REFUSE_AT(model, __VA_ARGS__)

/* A plate of thickness h on ground that is n times softer bends over h·∛n. */
static double spread_of(const aw_model *model)
{
    double spread = 0, depth = 0, stiffest = 0;
    for (int i = 0; i < model->domain.layers.count; i++) {
        const aw_layer *layer = &model->domain.layers.items[i];
        double shear = model->materials.items[layer->index].medium.c44;
        if (shear > 0 && stiffest > shear)
            spread = fmax(spread, 0.5 * depth * cbrt(stiffest / shear));
        stiffest = fmax(stiffest, shear);
        depth += layer->thickness;
    }
    return spread;
}

aw_status aw_plan_statics(aw_planner *planner, aw_error *error)
{
    aw_model *model = planner->model;
    if (model->strata.count)
        AW_TRY(aw_plan_beds(planner, error));
    AW_NEW(model->pool, planner->waves, model->materials.count);
    AW_NEW(model->pool, planner->slow, model->materials.count);
    for (int m = 0; m < model->materials.count; m++) {
        planner->waves[m] = aw_waves_of(&model->materials.items[m].medium);
        planner->slow[m][0] = planner->slow[m][1] = planner->waves[m].rayleigh;
    }
    planner->spread = spread_of(model);
    planner->gradients = aw_model_records_gradients(model);
    return AW_OK;
}

static double span_of(const aw_mesh_facts *facts)
{
    return fmax(facts->extent[0].high - facts->extent[0].low,
                facts->extent[1].high - facts->extent[1].low);
}

/* The displacement falls as 1/R, so a fixed edge takes away as much as it would have there. */
aw_status aw_plan_far_edge(aw_planner *planner, const aw_mesh_facts *facts, aw_error *error)
{
    aw_model *model = planner->model;
    double far =
        aw_rounded_up(span_of(facts) / fmax(aw_plan_goal(planner, AW_CAUSE_EDGE, 0.02), 1e-9));
    /* The longest wave has died by then, unless it is trapped, and so may be longer still. */
    if (model->hertz.count && model->domain.bottom == AW_ABSORBING)
        far = fmin(far, aw_rounded_up(2 * span_of(facts) -
                                      log(aw_plan_goal(planner, AW_CAUSE_EDGE, 0.02)) *
                                          planner->fastest / (M_PI * *model->hertz.items)));
    if (model->domain.far < span_of(facts) || model->domain.far > 1e12 * span_of(facts))
        return REFUSE("domain.far",
                      "domain.far is %g m, out of all proportion to a domain of %g m; remove it",
                      model->domain.far, span_of(facts));
    if (planner->fineness.replaced[AW_CAUSE_EDGE])
        model->domain.far = fmax(far, fmin(10 * model->domain.far, 1e10 * span_of(facts)));
    model->domain.far = aw_or(model->domain.far, far);
    return AW_OK;
}

/* Each row is some times further from the loads than the last. What it gets wrong fades on its way
 * back as 1/R, so the ratio may rise. */
aw_status aw_statics_rows(aw_pool *pool, const aw_planner *planner, const aw_mesh_facts *facts,
                          int edge, double far, aw_numbers *ends, aw_error *error)
{
    *ends = (aw_numbers){0};
    double start = fmax(aw_plan_load_gap(planner, facts, edge), facts->edge[edge].size);
    double ratio = 2.5, distance = start;
    if (!aw_is_static(planner->model)) { /* the first row must hold the shortest wave as it dies */
        distance = start =
            fmin(start, planner->slowest[0] / planner->band * planner->model->mesh.order / 3);
        ratio = 1 + 1.3 * pow(0.8, planner->fineness.level[AW_CAUSE_EDGE]);
    }
    while (facts->edge[edge].cells && distance < start + far) {
        distance = 2 * ratio * distance < start + far ? ratio * distance : start + far;
        ratio *= distance > span_of(facts) && aw_is_static(planner->model) ? 1.35 : 1;
        AW_APPEND(pool, *ends, distance - start);
    }
    return AW_OK;
}
