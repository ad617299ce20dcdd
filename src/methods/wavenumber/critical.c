/* How near moving loads come to the speed of the ground's waves, which is how near the kernels'
 * poles come to the path. */
#include "methods/wavenumber/kernels/table.h"
#include "methods/wavenumber/moving.h"

typedef struct {
    const aw_ground *ground;
    aw_demands demands;
    aw_range range; /* of the wavenumbers that matter */
    aw_factors *factors;
    int *extent;
    char *work;
} search;

/* The wavenumbers at which a speed overtakes a wave, and the least loss of what carries it. */
typedef struct {
    aw_range range;
    double loss;
} overtaking;

static void try_wavenumber(const search *s, double speed, double k, overtaking *found)
{
    static const double rayleigh = 0.85; /* at most this much slower than a shear wave */
    const aw_ground *ground = s->ground;
    const aw_model *model = ground->model;
    const aw_layers *layers = ground->own;
    aw_panel panel;
    bool overtaken = false;
    double losses[2] = {INFINITY, INFINITY}; /* of the slow materials, and of all */
    ground->kind->extent(ground, s->demands, k, s->extent);
    aw_ground_factors(ground, I * k * speed, s->factors);
    for (int j = 0; j < layers->sources.count; j++)
        for (int i = s->extent[2 * j]; i <= s->extent[2 * j + 1]; i++) {
            const aw_slice *slice = &layers->slices.items[i];
            if (slice->kind != AW_SOLID_SLICE)
                continue;
            const aw_medium here =
                aw_medium_at(&model->materials.items[slice->material].medium, slice->heights[0]);
            double slow = aw_speeds_of(&here, s->factors[slice->material]).slow,
                   loss = carg(s->factors[slice->material].shear) / 2;
            overtaken = overtaken || slow <= speed;
            losses[0] = rayleigh * slow <= speed ? fmin(losses[0], loss) : losses[0];
            losses[1] = fmin(losses[1], loss);
        }
    for (int m = 0; m < model->materials.count; m++)
        s->factors[m] = (aw_factors){cabs(s->factors[m].p), cabs(s->factors[m].shear)};
    ground->kind->tune(ground, I * k * speed, s->factors, s->work);
    for (int i = 0; i < AW_PANEL; i++)
        panel.k[i] = k;
    for (int j = 0; j < layers->sources.count && !overtaken; j++)
        overtaken = ground->kernels->layers_have_slower(layers, layers->sources.items[j].slice,
                                                        &panel, s->extent + 2 * j, s->work);
    if (overtaken) {
        aw_range_include(&found->range, k);
        found->loss = fmin(found->loss, losses[isinf(losses[0]) != 0]);
    }
}

static overtaking overtaking_at(const search *s, double speed)
{
    static const double step = 1.2;
    overtaking found = {{INFINITY, 0}, INFINITY};
    for (int i = 0; s->range.high / pow(step, i) > s->range.low; i++)
        try_wavenumber(s, speed, s->range.high / pow(step, i), &found);
    return found;
}

aw_status aw_passage_poles(const aw_ground *ground, aw_demands demands, aw_poles *out,
                           aw_error *error)
{
    /* A pole is about √(margin − 1) of its wavenumber off the path, if the loads could be faster by
     * that margin. The field's own singularity, at k = 0, is left to a first panel that is narrow.
     */
    static const double margins[] = {1.6, 1.2, 1.05, 1.01, 1.001, 1}, least_slope = 2e-3, first = 5;
    AW_SCRATCH(scratch);
    const aw_model *model = ground->model;
    const aw_passage *passage = ground->passage;
    double length = ground->static_length + aw_ground_span(ground) +
                    aw_or(model->speed * model->time.duration, 0);
    *out = (aw_poles){.nearest = first * exp(-demands.folds) / length, .length = passage->widest};
    search s = {
        ground, demands, {fmax(out->nearest, 1e-3 / length), 4 * demands.folds / passage->nearest}};
    AW_NEW(&scratch, s.factors, model->materials.count);
    AW_NEW(&scratch, s.extent, ground->extent_size);
    AW_NEW(&scratch, s.work, ground->work_bytes);
    for (int i = 0; i < AW_COUNT(margins); i++) {
        const overtaking found = overtaking_at(&s, margins[i] * model->speed);
        if (found.range.high == 0)
            break;
        if (margins[i] == 1 && found.loss <= 0)
            return AW_REFUSE_AT(model, "speed",
                                "at %g m/s the loads overtake the slowest surface wave, and ground "
                                "without loss then has no steady state; lower speed, or give the "
                                "slow materials q or damping",
                                model->speed);
        out->slope = fmax(fmax(margins[i] > 1 ? 0.7 * sqrt(margins[i + 1] - 1) : 0, found.loss),
                          least_slope);
        out->least = found.range.low * out->slope / 2;
        /* Where the loads' own layer is that slow, its fronts are sharp until they have faded. */
        out->last = found.range.high < s.range.high
                        ? fmax(out->last, 1.3 * found.range.high)
                        : demands.folds / (2 * out->slope * passage->nearest);
    }
    return AW_OK;
}
