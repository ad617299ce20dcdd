/* Flat layers and concentric rings, by transforms in time and along the ground. It has no mesh. */
#include "mesh/support.h"
#include "methods/wavenumber/dispatch.h"
#include "methods/wavenumber/integrator.h"
#include "methods/wavenumber/layers.h"
#include "methods/wavenumber/moving.h"
#include "methods/wavenumber/response.h"
#include "methods/wavenumber/rings.h"
#include "methods/wavenumber/scope.h"
#include "plan/band.h"
#include "plan/orders.h"
#include "plan/stepping.h"
#include "text/numbers.h"

/* The work grows only as the logarithm of these two accuracies, so a level gains more than it does
 * on a mesh, and the companion, too, is far within the tolerance. */
static const double accuracy_share = 0.02, accuracy_gain = 6, wrap_share = 0.04, wrap_gain = 4;

/* Where a spectrum falls fast, a little headroom spares a second round. */
static const aw_tolerance_shares checked_shares = {.band = 0.25, .headroom = 0.15},
                                 unchecked_shares = {.band = 0.1, .headroom = 0.15};

static bool is_asked_for(const aw_model *model)
{
    return aw_method_is_named(model, "wavenumber") ||
           (model->method < 0 &&
            (model->analysis == AW_MOVING || aw_given(model->integration.accuracy) ||
             aw_given(model->integration.wrap_around)));
}

static aw_status admit(aw_model *model, aw_error *error)
{
    AW_TRY(aw_scope_check(model, error));
    return aw_scope_limit_output(model, error);
}

static bool could_serve(const aw_model *model, bool as_it_is)
{
    return aw_scope_check(model, NULL) == AW_OK && !(as_it_is && aw_scope_wants_mesh(model));
}

static aw_open_choices open_choices_of(const aw_model *model)
{
    bool timed = aw_is_timed(model);
    aw_open_choices is = {
        .band = !aw_given(model->time.max_frequency),
        .profile = !aw_given(model->integration.wrap_around),
        .lines = !aw_given(model->integration.accuracy),
        .step = true,
        .fixed = {[AW_CAUSE_ORDERS] = model->orders.items != NULL},
        .refinable = {[AW_CAUSE_ORDERS] = model->eccentric && !model->orders.items}};
    const bool left_open[] = {
        [AW_CAUSE_TIME] = is.band, [AW_CAUSE_EDGE] = is.profile, [AW_CAUSE_MESH] = is.lines};
    for (int cause = 0; cause < AW_COUNT(left_open); cause++) {
        is.fixed[cause] = !left_open[cause];
        is.refinable[cause] = left_open[cause] && (timed || cause == AW_CAUSE_MESH);
    }
    return is;
}

/* What the case gives stays, unless this is the better solve that measures it. */
static double goal_of(const aw_planner *p, aw_cause cause, double given, double share, double gain)
{
    static const double finest = 1e-13, coarsest = 0.05;
    double own = share * p->tolerance / pow(gain, p->fineness.level[cause]);
    if (aw_given(given) && !p->fineness.replaced[cause])
        return given;
    return aw_rounded(fmax(fmin(fmin(own, given / gain), coarsest), finest), 2);
}

static aw_status choose_accuracy(aw_planner *p, const aw_model *like, aw_error *error)
{
    aw_model *model = p->model;
    bool timed = aw_is_timed(model);
    p->tolerance = model->tolerance * p->fineness.slack;
    p->safe = !aw_model_is_checked(model);
    p->shares = p->safe ? unchecked_shares : checked_shares;
    p->gradients = aw_model_records_gradients(model);
    if (like) {
        model->integration.accuracy =
            aw_or(model->integration.accuracy, like->integration.accuracy);
        model->output.interval = aw_or(model->output.interval, like->output.interval);
        if (timed) {
            model->integration.wrap_around =
                aw_or(model->integration.wrap_around, like->integration.wrap_around);
            model->time.max_frequency = aw_or(model->time.max_frequency, like->time.max_frequency);
        }
    }
    if (timed) {
        model->integration.wrap_around =
            goal_of(p, AW_CAUSE_EDGE, model->integration.wrap_around, wrap_share, wrap_gain);
        AW_TRY(aw_plan_frequencies(p, error));
        model->output.interval = aw_or(model->output.interval, aw_plan_interval(p));
        AW_TRY(aw_plan_check_rows(model, error));
    } else if (!aw_is_static(model)) {
        AW_TRY(aw_plan_frequencies(p, error));
        if (aw_given(model->time.duration))
            model->output.interval = aw_or(model->output.interval, aw_plan_interval(p));
        AW_TRY(aw_plan_check_rows(model, error));
    } else if (model->strata.count) {
        AW_TRY(aw_plan_beds(p, error));
    }
    /* A wave that has faded is what is left of far larger terms, whose errors do not fade. */
    static const double most_fading = 30;
    double fading = p->safe ? accuracy_gain
                            : fmin(1 + pow(p->centre * p->fading * p->farthest, 2), most_fading);
    model->integration.accuracy = goal_of(p, AW_CAUSE_MESH, model->integration.accuracy,
                                          accuracy_share / fading, accuracy_gain);
    return AW_OK;
}

/* The cut-off of the azimuthal orders follows from the slowest wave. */
static aw_status choose_orders(aw_planner *p, aw_error *error)
{
    static const double guided = 0.8; /* of the slowest body wave's speed */
    const aw_model *model = p->model;
    p->slowest[0] = p->slowest[1] = INFINITY;
    for (int m = 0; m < model->materials.count; m++)
        if (!model->materials.items[m].unused)
            p->slowest[0] = fmin(p->slowest[0],
                                 guided * aw_medium_slow_speed(&model->materials.items[m].medium));
    return aw_plan_orders(p, error);
}

/* Pictures of the model show the box around the loads, the stations and the interfaces. */
static void frame(aw_plan *plan, const aw_ground *ground)
{
    const aw_model *model = plan->model;
    aw_range r = {0, 0}, z = {INFINITY, model->domain.regions.count ? -INFINITY : 0};
    for (int i = 0; i < model->views.count + model->loads.count; i++) {
        const aw_load *load = i < model->loads.count ? &model->loads.items[i] : NULL;
        aw_point at = load ? (aw_point){aw_load_span(load).high, load->z}
                           : model->views.items[i - model->loads.count].at;
        r = (aw_range){fmin(r.low, at.r), fmax(r.high, at.r)};
        z = (aw_range){fmin(z.low, at.z), fmax(z.high, at.z)};
    }
    for (int i = 0; i < model->domain.regions.count; i++)
        if (model->domain.regions.items[i].r.high < AW_NO_END)
            r.high = fmax(r.high, 2 * model->domain.regions.items[i].r.high);
    double margin = 0.15 * aw_ground_span(ground);
    if (!model->domain.regions.count)
        z.low = fmin(z.low, model->domain.layers.items[model->domain.layers.count - 1].level);
    plan->facts.mirrored = plan->mesh.axis = !aw_given(model->domain.left);
    plan->facts.extent[0] = plan->mesh.extent[0] = (aw_range){
        aw_or(model->domain.left, 0), r.high + (model->domain.regions.count ? 0 : margin)};
    plan->facts.extent[1] = plan->mesh.extent[1] =
        (aw_range){model->domain.bottom == AW_ABSORBING ? z.low - margin : -aw_model_depth(model),
                   model->domain.top == AW_ABSORBING ? z.high + margin : 0};
}

static aw_cost cost(const aw_plan *plan, bool outputs)
{
    static const double idle_bytes = 1e7, sample_seconds = 1e-8, written_seconds = 2e-7;
    const aw_scheme *scheme = plan->own;
    double columns = plan->solved.count,
           values = plan->columns.count * (double)aw_model_rows(plan->model);
    return (aw_cost){
        .memory = idle_bytes + scheme->weights_bytes + aw_responder_bytes(scheme) +
                  sizeof(double) * (2 * scheme->window.frequencies * columns + 3 * values),
        .disk = outputs ? 20 * values : 0,
        .seconds = aw_scheme_seconds(scheme) + sample_seconds * scheme->window.samples * columns +
                   (outputs ? written_seconds * values : 0)};
}

static aw_status check_room(const aw_plan *plan, aw_error *error)
{
    const aw_cost needed = cost(plan, true);
    if (needed.memory <= plan->resources.memory && needed.disk <= plan->resources.disk)
        return AW_OK;
    return AW_REFUSE_AT(
        plan->model, "receivers",
        "the run needs about %.3g GB of memory and %.3g GB of disk, and there is less; "
        "remove receivers, shorten time.duration, or lengthen output.interval",
        needed.memory / 1e9, needed.disk / 1e9);
}

static aw_status fill(aw_plan *plan, const aw_plan *like, aw_error *error)
{
    aw_model *model = plan->model;
    aw_scheme *scheme = NULL;
    AW_NEW(&plan->pool, scheme, 1);
    plan->own = scheme;
    aw_ground *ground = &scheme->ground;
    if (!like)
        plan->planner.open = open_choices_of(model);
    if (aw_is_static(model))
        AW_TRY(aw_support_check_solid(model, error));
    AW_TRY(aw_scope_drop_mesh(model, error));
    AW_TRY(choose_accuracy(&plan->planner, like ? like->model : NULL, error));
    if (model->analysis != AW_MOVING)
        AW_TRY(choose_orders(&plan->planner, error));
    *ground = (aw_ground){model->analysis == AW_MOVING  ? &aw_ground_under_moving_loads
                          : model->domain.regions.count ? &aw_ringed_ground
                                                        : &aw_layered_ground,
                          aw_wavenumber_kernels_here(), model};
    AW_TRY(ground->kind->locate(&plan->pool, ground, error));
    for (int i = 0; i < model->stations.count; i++)
        AW_TRY(aw_columns_add(model, i, ground->station_materials[i], &plan->columns, error));
    AW_TRY(aw_columns_complete(model, &plan->columns, &plan->solved, error));
    AW_NEW(&plan->pool, ground->needs, model->stations.count);
    aw_integrals_needed(model, &plan->solved, ground->station_materials, ground->kind->turned,
                        ground->needs);
    scheme->window = aw_window_of(model);
    if (like && ((aw_scheme *)like->own)->window.points == scheme->window.points)
        scheme->window.rate = ((aw_scheme *)like->own)->window.rate;
    AW_TRY(aw_scheme_make(&plan->pool, scheme, like ? like->own : NULL, error));
    frame(plan, ground);
    return check_room(plan, error);
}

static aw_status make_plan(aw_plan *plan, const aw_plan *like, const aw_planning_tools *tools,
                           aw_error *error)
{
    return aw_comm_agree(tools->comm, fill(plan, like, error), error);
}

static aw_phrase size_of(const aw_plan *plan)
{
    const aw_scheme *scheme = plan->own;
    int wavenumbers = AW_PANEL * scheme->quadrature->bands.items->rule.count;
    if (aw_is_static(plan->model))
        return aw_phrase_of("%d wavenumbers, static", wavenumbers);
    if (scheme->ground.passage)
        return aw_phrase_of("%.0f by %d wavenumbers, moving", scheme->window.frequencies,
                            wavenumbers);
    return aw_phrase_of("%.0f frequencies of up to %d wavenumbers",
                        scheme->window.frequencies / fmax(scheme->window.points, 1), wavenumbers);
}

static void describe(const aw_plan *plan, aw_buffer *text)
{
    const aw_scheme *scheme = plan->own;
    const aw_model *model = plan->model;
    const aw_rule *rule = &scheme->quadrature->bands.items->rule;
    aw_buffer_print(text, "Tolerance: %g", model->tolerance);
    aw_buffer_print(text, !aw_is_timed(model) ? "\n" : ", with a band limit of %g Hz\n",
                    model->time.max_frequency);
    aw_buffer_print(
        text, "Integration: %s, on %d %s\n  the wavenumbers reach %.4g/m, for an accuracy of %g\n",
        size_of(plan).text, scheme->ground.parts, scheme->ground.kind->name,
        rule->edges[rule->count], model->integration.accuracy);
    for (int k = 0; k < model->orders.count; k++)
        aw_buffer_print(text, "%s%d%s", k ? ", " : "  azimuthal orders: ", model->orders.items[k],
                        k + 1 == model->orders.count ? "\n" : "");
    if (aw_is_timed(model))
        aw_buffer_print(
            text,
            "Time: %.7g s of a period of %.7g s, from which %g wraps around; a row every %.7g s\n",
            model->time.duration, scheme->window.period, model->integration.wrap_around,
            model->output.interval);
    aw_buffer_print(text, "Method: wavenumber, %s\n", plan->planner.method_reason);
}

static const aw_discretization panels = {
    .name = "wavenumber",
    .number = 4,
    .by_levels = true,
    .causes = {[AW_CAUSE_TIME] = {"the band", "time.max_frequency"},
               [AW_CAUSE_EDGE] = {"the period of the transform", "integration.wrap_around"},
               [AW_CAUSE_MESH] = {"the integral over the wavenumbers", "integration.accuracy"}}};

const aw_method aw_wavenumber_method = {.name = "wavenumber",
                                        .is_asked_for = is_asked_for,
                                        .admit = admit,
                                        .plan = make_plan,
                                        .cost = cost,
                                        .describe = describe,
                                        .discretization = &panels,
                                        .could_serve = could_serve,
                                        .size = size_of,
                                        .integrator = &aw_wavenumber_integrator};
