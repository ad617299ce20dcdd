#include "plan/orders.h"

#include "base/limits.h"
#include "case/quantity.h"
#include "physics/action.h"

/* The products of the loads' actions on an order's two families, each load over its own size. */
typedef struct {
    double cosine, sine, mixed;
    bool across; /* whether any acts on uθ in the first family */
} products;

static void add_product(double cosine, double sine, bool across, double size, products *sum)
{
    sum->cosine += (cosine / size) * (cosine / size);
    sum->sine += (sine / size) * (sine / size);
    sum->mixed += (cosine / size) * (sine / size);
    sum->across = sum->across || (across && cosine != 0);
}

/* `place` picks one of a disk's circles. */
static void add_load(const aw_model *model, const aw_load *load, int order, double place,
                     products *sum)
{
    aw_action in[2];
    for (int family = 0; family < 2; family++) {
        const aw_fourier_mode mode = {.order = order, .phase = family * M_PI / 2};
        in[family] = aw_load_is_disk(load) ? aw_action_of_disk(model, load, &mode,
                                                               load->centre + place * load->radius)
                                           : aw_action_of_source(model, load, &mode, false);
    }
    if (in->size == 0)
        return;
    add_product(in[0].sound, in[1].sound, false, in->size, sum);
    for (int k = 0; k < AW_COMPONENTS; k++)
        add_product(in[0].force[k], in[1].force[k], k == AW_HOOP, in->size, sum);
    for (int k = 0; k < AW_TENSOR; k++)
        add_product(in[0].stress[k], in[1].stress[k], k >= AW_RT, in->size, sum);
}

/* The modes that a group's loads excite in one order. One will do where they share a phase. */
static int modes_of(const aw_model *model, int group, int order, aw_fourier_mode out[2])
{
    products sum = {0};
    for (int i = 0; i < model->loads.count; i++)
        if (model->loads.items[i].group == group)
            for (int k = 0; k < 2; k++)
                add_load(model, &model->loads.items[i], order, k ? 0.81 : 0.37, &sum);
    double trace = sum.cosine + sum.sine;
    bool both = sum.cosine * sum.sine - sum.mixed * sum.mixed > 1e-14 * trace * trace;
    double phase = order && !both ? atan2(2 * sum.mixed, sum.cosine - sum.sine) / 2 : 0;
    out[0] = (aw_fourier_mode){group, order, phase, order || sum.across};
    out[1] = (aw_fourier_mode){group, order, M_PI / 2, true};
    return trace == 0 ? 0 : order && both ? 2 : 1;
}

static bool is_excited(const aw_model *model, int order)
{
    aw_fourier_mode modes[2];
    for (int group = 0; group < model->groups; group++)
        if (modes_of(model, group, order, modes))
            return true;
    return false;
}

/* The least order beyond which little of a wave reaches a circle of that radius, or leaves it: a
 * wavenumber k has the share J_n(kr) in order n. */
static double order_of_waves(const aw_planner *p, double radius, double goal)
{
    const aw_spectrum *s = &p->spectrum;
    if (aw_is_static(p->model))
        return 0;
    double across = radius / fmin(p->slowest[0], p->slowest[1]), top = p->band * across;
    if (top > AW_MAX_AZIMUTHAL_ORDER)
        return top;
    for (int order = (int)(top + 3 * cbrt(top) + 12); order > 0; order--) {
        double power = 0;
        for (int b = 0; b < AW_BINS && s->omega[b] <= p->band; b++)
            power += s->response[b] * pow(jn(order, s->omega[b] * across), 2);
        if (power > goal * goal)
            return order;
    }
    return 0;
}

/* Between two circles the near field falls by the same factor from each order to the next. */
static double order_of_near_field(const aw_load *load, aw_point at, double goal)
{
    double gap = fmax(hypot(at.r - load->centre, at.z - load->z), 0.7 * aw_or(load->radius, 0));
    return at.r > 0 ? -log(goal) / acosh(1 + gap * gap / (2 * at.r * load->centre)) : 0;
}

/* The highest order that the receivers need of the eccentric loads, and that the whole field does.
 * Each direction of a load, and of what is recorded, adds one. */
typedef struct {
    double heard, whole;
    int load; /* that needs the most */
} need;

static need need_of(const aw_planner *p)
{
    const aw_model *model = p->model;
    double goal = 0.3 * p->tolerance;
    need most = {0};
    for (int i = 0; i < model->loads.count; i++) {
        const aw_load *load = &model->loads.items[i];
        if (!load->eccentric)
            continue;
        double reach = aw_load_span(load).high, widest = model->views.count ? 0 : reach, heard = 0;
        for (const aw_view *view = model->views.items;
             view < model->views.items + model->views.count; view++)
            if (!aw_view_singularity(model, view, AW_UZ)) {
                widest = fmax(widest, view->at.r);
                heard = fmax(heard, order_of_near_field(load, view->at, goal));
            }
        double own = aw_load_kind_of(load).in_fluid ? 0 : 1 + aw_load_kind_of(load).on_gradient;
        heard = fmax(heard, order_of_waves(p, fmin(widest, reach), goal) + own) + p->gradients;
        double whole = order_of_waves(p, reach, 0.02) + own;
        most.load = fmax(heard, whole) > fmax(most.heard, most.whole) ? i : most.load;
        most.heard = fmax(most.heard, heard);
        most.whole = fmax(most.whole, whole);
    }
    return most;
}

/* A level is at least two orders, as symmetry may hide every other one from a receiver. */
static double at_level(double order, int level)
{
    return ceil(order) + level * fmax(ceil(order / 6), 2);
}

static aw_status leave_out_fields(aw_model *model, need most, aw_error *error)
{
    if (!model->output.energy && model->output.snapshots <= 0 &&
        !model->output.snapshot_times.count)
        return AW_OK;
    model->output.energy = model->output.snapshots = 0;
    model->output.snapshot_times = (aw_numbers){0};
    return AW_WARN(
        model, "fields-left-out",
        "loads.%d is so far off the axis that its waves need about %.0f azimuthal orders. "
        "The receivers, nearer the axis, need few, so energy.csv and the snapshots are "
        "left out; for those, list the orders",
        most.load, most.whole);
}

/* The last order to solve of loads that have them all. */
static aw_status choose_cutoff(const aw_planner *p, int *last, aw_error *error)
{
    aw_model *model = p->model;
    need most = need_of(p);
    double order = fmax(most.heard, 1);
    if (most.whole <= fmax(1.5 * order, 12))
        order = fmax(order, most.whole - 2);
    else
        AW_TRY(leave_out_fields(model, most, error));
    double cutoff = at_level(order, p->fineness.level[AW_CAUSE_ORDERS] + 1);
    if (model->orders.items)
        for (int k = 0; k < model->orders.count; k++)
            cutoff = fmax(cutoff, at_level(model->orders.items[k], 1));
    if (cutoff > (model->orders.count ? 1.2 * AW_MAX_AZIMUTHAL_ORDER : AW_MAX_CHOSEN_ORDERS))
        return AW_REFUSE_AT(
            model, AW_KEY("loads.%d", most.load),
            "this load is %g m off the axis, and needs about %.0f azimuthal orders, each as "
            "expensive as two symmetric runs. axiwave picks up to %d; move it or the receivers "
            "nearer the axis, lower its frequency, or list the orders to solve",
            model->loads.items[most.load].centre, cutoff, AW_MAX_CHOSEN_ORDERS);
    *last = (int)cutoff;
    return AW_OK;
}

/* The highest order of the loads that are centred on their axis. */
static int last_of_centred(const aw_model *model)
{
    int last = 2;
    for (int i = 0; i < model->loads.count; i++)
        last = model->loads.items[i].order > last ? model->loads.items[i].order : last;
    return last;
}

static aw_status choose(const aw_planner *p, aw_error *error)
{
    aw_model *model = p->model;
    int cutoff = 0, centred = last_of_centred(model);
    if (model->eccentric)
        AW_TRY(choose_cutoff(p, &cutoff, error));
    model->orders = (aw_choices){0};
    for (int order = 0; order <= cutoff || order <= centred; order++)
        if (is_excited(model, order))
            AW_APPEND(model->pool, model->orders, order);
    return AW_OK;
}

static aw_status check_given(aw_model *model, aw_error *error)
{
    bool any = false, given[AW_MAX_AZIMUTHAL_ORDER + 1] = {false};
    for (int k = 0; k < model->orders.count; k++) {
        given[model->orders.items[k]] = true;
        any = any || is_excited(model, model->orders.items[k]);
    }
    for (int order = 0; order <= last_of_centred(model); order++)
        if (!given[order] && is_excited(model, order))
            return any ? AW_WARN(model, "orders-left-out",
                                 "orders leaves out order %d, which the loads excite, so "
                                 "this is only a part of the answer",
                                 order)
                       : AW_REFUSE_AT(model, "orders",
                                      "the loads excite none of these orders; add "
                                      "%d, or remove orders",
                                      order);
    return AW_OK;
}

aw_status aw_plan_orders(aw_planner *planner, aw_error *error)
{
    aw_model *model = planner->model;
    bool given = model->orders.items && !planner->fineness.replaced[AW_CAUSE_ORDERS];
    if (given)
        AW_TRY(check_given(model, error));
    if (aw_model_is_planar(model))
        return AW_OK;
    if (!given)
        AW_TRY(choose(planner, error));
    model->modes.items = NULL;
    model->modes.count = 0;
    for (int group = 0; group < model->groups; group++) {
        int before = model->modes.count;
        for (int k = 0; k < model->orders.count; k++) {
            aw_fourier_mode found[2];
            for (int i = 0, count = modes_of(model, group, model->orders.items[k], found);
                 i < count; i++)
                AW_APPEND(model->pool, model->modes, found[i]);
        }
        if (model->modes.count == before) /* the group is left with nothing to do */
            AW_APPEND(model->pool, model->modes,
                      (aw_fourier_mode){group, model->orders.count ? model->orders.items[0] : 0, 0,
                                        true});
    }
    return AW_OK;
}
