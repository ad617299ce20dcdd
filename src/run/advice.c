#include "run/advice.h"

#include "plan/accuracy.h"
#include "plan/describe.h"
#include "text/numbers.h"

#define SAY(...) aw_buffer_print(text, __VA_ARGS__)

static const char *cause_name(const aw_check *check, aw_cause cause)
{
    static const char *const usual[] = {[AW_CAUSE_TIME] = "the band and the step",
                                        [AW_CAUSE_EDGE] = "the absorbing edges",
                                        [AW_CAUSE_MESH] = "the mesh",
                                        [AW_CAUSE_ORDERS] = "the azimuthal orders"};
    const char *own = check->solution->plan->planner.discretization->causes[cause].name;
    return own ? own : usual[cause];
}

static aw_cause main_cause(const aw_blame *blame)
{
    aw_cause most = AW_CAUSE_MESH;
    for (int cause = 0; cause < AW_CAUSES; cause++)
        most = blame->part[cause] > blame->part[most] ? (aw_cause)cause : most;
    return most;
}

aw_phrase aw_advice_on_round(const aw_check *check)
{
    bool blamed = check->blame.goal > 0;
    return aw_phrase_of("the estimated error is %s%s%s; solving again more finely",
                        aw_percent(check->worst * check->solution->plan->model->tolerance).text,
                        blamed ? ", mostly from " : "",
                        blamed ? cause_name(check, main_cause(&check->blame)) : "");
}

typedef enum { FAINT, SINGULAR, STALLED, DRIVING, STANDINGS } standing;

static bool stands(const aw_check *check, int k, standing how)
{
    const aw_record *record = &check->measure.records.items[k];
    if (how == FAINT)
        return record->faint;
    if (check->estimates[k] <= check->solution->plan->model->tolerance)
        return false;
    return how == (record->singular ? SINGULAR : check->driving[k] ? DRIVING : STALLED);
}

/* Names the receivers that stand so, and returns the largest of their estimates; or -1. */
static double name_receivers(const aw_check *check, standing how, aw_buffer *names)
{
    enum { MOST_NAMES = 8 };
    const aw_station *stations = check->solution->plan->model->stations.items;
    double worst = -1;
    int count = 0;
    for (int k = 0, last = -1; k < check->measure.records.count; k++) {
        int station = check->measure.records.items[k].station;
        if (!stands(check, k, how))
            continue;
        worst = fmax(worst, check->estimates[k]);
        if (station != last && count++ < MOST_NAMES)
            aw_buffer_print(names, "%s'%s'", count > 1 ? ", " : "", stations[station].name);
        last = station;
    }
    if (count > MOST_NAMES)
        aw_buffer_print(names, " and %d more", count - MOST_NAMES);
    return worst;
}

/* Lists those of the keys, up to a NULL, that the case itself gives. Returns their number. */
static int list_given(const aw_model *model, const char *const *keys, aw_buffer *text)
{
    int count = 0;
    for (; *keys; keys++)
        if (aw_case_gives(model, *keys))
            SAY("%s%s", count++ ? " and " : "remove ", *keys);
    return count;
}

/* The key that ties the case to a low order and a plain PML; or NULL. */
static const char *limiting_key(const aw_plan *plan)
{
    return plan->planner.discretization->continuous_stress ? "formulation" : NULL;
}

static void advise_on_time(const aw_check *check, aw_buffer *text)
{
    const aw_planner *planner = &check->solution->plan->planner;
    const aw_model *model = planner->model;
    bool corrected = model->time.dispersion_correction;
    SAY("the %s that the case gives is too coarse, so ",
        !corrected                                                           ? "step"
        : planner->open.band && !aw_case_gives(model, "time.late_frequency") ? "fit of Q"
                                                                             : "band");
    /* The error falls as the step, or as its square, once the waves keep their phase. */
    double excess = 3 * check->blame.part[AW_CAUSE_TIME];
    if (!corrected && excess * model->tolerance < 1)
        SAY("set time.step %.2g s, or ",
            model->time.step / pow(excess, aw_model_weights(model).gamma == 0.5 ? 0.5 : 1));
    int count = list_given(
        model, (const char *[]){"time.step", "time.max_frequency", "time.late_frequency", NULL},
        text);
    for (int m = 0; m < model->materials.count; m++) {
        aw_phrase key = aw_phrase_of("materials.%s.q_tolerance", model->materials.items[m].name);
        if (aw_case_gives(model, key.text))
            SAY("%s%s", count++ ? " and " : "remove ", key.text);
    }
}

static void advise_on_edges(const aw_plan *plan, aw_buffer *text)
{
    const aw_model *model = plan->model;
    aw_phrase last = aw_phrase_of("domain.layers.%d.thickness", model->domain.layers.count - 1);
    if (!aw_is_timed(model)) {
        SAY("the ground ends too soon, so remove domain.far");
        return;
    }
    SAY("the absorbing edges that the case gives reflect too much, so ");
    if (list_given(model, (const char *[]){"pml", limiting_key(plan), NULL}, text))
        return;
    if (model->mesh.file)
        SAY("extend the mesh further beyond the loads and the receivers");
    else if (!list_given(
                 model,
                 (const char *[]){"domain.z", model->domain.side == AW_FIXED ? "" : "domain.radius",
                                  model->domain.bottom == AW_ABSORBING ? last.text : "", NULL},
                 text))
        SAY("shorten time.duration");
    if (aw_given(model->domain.left))
        SAY(", and move domain.left out");
}

static void advise_on_mesh(const aw_plan *plan, aw_buffer *text)
{
    const aw_model *model = plan->model;
    SAY("the mesh that the case gives is too coarse, so ");
    if (!model->mesh.file) {
        list_given(model, (const char *[]){"mesh.size", "mesh.r", "mesh.z", "mesh.order", NULL},
                   text);
        return;
    }
    /* A free order rises to the highest, at which half the size gains a great deal. */
    double size = 0, crossing = aw_mesh_crossing(&plan->planner, AW_MAX_ORDER);
    for (int m = 0; m < model->materials.count; m++)
        size = fmax(size, fmax(plan->facts.largest[m][0], plan->facts.largest[m][1]));
    double wanted = model->mesh.order > 5 ? size / 2.5 : size;
    for (int m = 0; m < model->materials.count; m++)
        if (plan->facts.largest[m][0] > 0)
            wanted = fmin(wanted, crossing * aw_mesh_speed(&plan->planner, m, 0, AW_MAX_ORDER));
    int count = list_given(model, (const char *[]){"mesh.order", limiting_key(plan), NULL}, text);
    if (wanted < size)
        SAY("%sset mesh.size %.2g m", count ? ", and " : "", wanted);
}

static void advise_on_given(const aw_check *check, aw_buffer *text)
{
    const aw_plan *plan = check->solution->plan;
    const aw_blame *blame = &check->blame;
    if (check->solution->context->options.like) {
        SAY("the plan that it follows is too coarse in %s, so take one from a run of this case",
            cause_name(check, main_cause(blame)));
        return;
    }
    for (int cause = AW_CAUSES - 1, said = 0; cause >= 0; cause--) {
        if (cause != (int)main_cause(blame) &&
            (blame->part[cause] <= blame->goal || !plan->planner.open.fixed[cause]))
            continue;
        SAY("%s", said++ ? "; and " : "");
        const char *key = plan->planner.discretization->causes[cause].key;
        if (key && aw_case_gives(plan->model, key))
            SAY("the %s that the case gives is too coarse, so remove it", key);
        else if (key)
            SAY("%s cannot be refined further, so loosen tolerance",
                cause_name(check, (aw_cause)cause));
        else if (cause == AW_CAUSE_TIME)
            advise_on_time(check, text);
        else if (cause == AW_CAUSE_ORDERS)
            SAY("the azimuthal orders that the case gives are too few, so remove orders");
        else if (cause == AW_CAUSE_EDGE)
            advise_on_edges(plan, text);
        else
            advise_on_mesh(plan, text);
    }
}

/* Whether the main cause is one of the case's own keys, beyond the place of an edge. */
static bool is_given(const aw_check *check)
{
    const aw_open_choices *open = &check->solution->plan->planner.open;
    aw_cause cause = main_cause(&check->blame);
    return cause == AW_CAUSE_EDGE   ? !open->profile
           : cause == AW_CAUSE_MESH ? !open->lines
                                    : !open->refinable[cause];
}

static void advise(const aw_check *check, standing how, aw_obstacle obstacle, aw_buffer *text)
{
    const aw_model *model = check->solution->plan->model;
    const char *cause = cause_name(check, main_cause(&check->blame));
    if (how == SINGULAR)
        SAY("the exact answer is infinite there, or jumps, so move the receiver a little");
    else if (obstacle.reason == AW_UNSTABLE)
        SAY("it comes mostly from %s, and in a finer solve the waves grow, so leave the pml keys "
            "and "
            "time.scheme out, or shorten time.duration",
            cause);
    else if (how == STALLED || (obstacle.reason == AW_NO_PROGRESS && !is_given(check)))
        SAY("refining does not lower it, as happens at a corner, with a signal that jumps, or "
            "where next to nothing arrives, so move the receiver, smooth the signal, or loosen "
            "tolerance");
    else if (is_given(check) || obstacle.reason == AW_NOTHING_FREE)
        advise_on_given(check, text);
    else if (obstacle.reason == AW_OVER_BUDGET)
        SAY("it comes mostly from %s, and a finer solve would take %s or more, past the budget of "
            "%s, so raise budget, or loosen tolerance",
            cause, aw_duration(obstacle.seconds).text, aw_duration(aw_model_budget(model)).text);
    else
        SAY("it comes mostly from %s, and a finer solve would pass the memory, the disk or a "
            "limit, so use more machines, shorten time.duration, or loosen tolerance",
            cause);
}

aw_status aw_advice_give(const aw_check *check, aw_obstacle obstacle, aw_error *error)
{
    aw_result *result = check->solution->result;
    if (!check->companion->solved)
        return AW_WARN_IN(result, "not-measured",
                          "the error is not measured, as the solve that would measure it does "
                          "not fit in memory, or is unstable; shrink the model, or shorten "
                          "time.duration");
    for (standing how = FAINT; how < STANDINGS; how++) {
        AW_BUFFER(names);
        AW_BUFFER(text);
        double worst = name_receivers(check, how, &names);
        if (worst < 0)
            continue;
        if (how == FAINT)
            aw_buffer_print(&text,
                            "next to nothing is recorded at %s, so the error there is taken over "
                            "%g of the largest receiver's size",
                            names.text, AW_FAINT_SHARE);
        else
            advise(check, how, obstacle, &text);
        if (names.failed || text.failed)
            return AW_OUT_OF_MEMORY;
        if (how == FAINT)
            aw_context_note(check->solution->context, text.text);
        else
            AW_TRY(AW_WARN_IN(result, "above-tolerance",
                              "the estimated error is %s at %s, above the tolerance of %g%%: %s",
                              aw_percent(worst).text, names.text,
                              100 * check->solution->plan->model->tolerance, text.text));
    }
    return AW_OK;
}
