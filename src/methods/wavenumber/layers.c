#include "methods/wavenumber/layers.h"

#include "methods/wavenumber/kernels/table.h"
#include "methods/wavenumber/layer_integrals.h"
#include "methods/wavenumber/plate.h"
#include "solve/loads.h"

#define REFUSE(...) AW_REFUSE_AT(model, __VA_ARGS__)

static aw_status list_zones(aw_pool *pool, const aw_model *model, aw_zone **out, aw_error *error)
{
    int count = model->domain.layers.count;
    double top = 0;
    AW_NEW(pool, *out, count);
    for (int i = 0; i < count; i++) {
        const aw_layer *layer = &model->domain.layers.items[i];
        (*out)[i] = (aw_zone){{top - layer->thickness, top}, layer->index};
        top -= layer->thickness;
    }
    if (model->domain.top == AW_ABSORBING)
        (*out)->span.high = INFINITY;
    if (model->domain.bottom == AW_ABSORBING)
        (*out)[count - 1].span.low = -INFINITY;
    return AW_OK;
}

static aw_status check_edges(const aw_model *model, int index, int layer, aw_error *error)
{
    const aw_load *load = &model->loads.items[index];
    const aw_layer *own = &model->domain.layers.items[layer];
    bool slides = aw_or(load->horizontal, 0) != 0 && aw_given(own->bond);
    if (!aw_are_apart(load->z, 0))
        AW_TRY(aw_load_check_edge(model, index, model->domain.top, error));
    if (!aw_are_apart(load->z, -aw_model_depth(model)) && aw_given(aw_model_depth(model)) &&
        !slides)
        AW_TRY(aw_load_check_edge(model, index, model->domain.bottom, error));
    return AW_OK;
}

/* Whether a load's layer is welded or bonded to ground without end, or to a fixed bottom. */
static bool is_held_sideways(const aw_model *model, int layer)
{
    bool below = model->domain.bottom != AW_FREE, above = model->domain.top == AW_ABSORBING;
    for (int i = 0; i < model->domain.layers.count; i++)
        if (model->domain.layers.items[i].bond == 0)
            *(i < layer ? &above : &below) = false;
    return below || (above && aw_is_axisymmetric(model));
}

static aw_status check_support(const aw_model *model, const int *layers, aw_error *error)
{
    if (model->domain.bottom != AW_FIXED && aw_is_plane(model))
        return REFUSE("domain.bottom",
                      "in plane strain a static load moves unbounded ground without limit; set "
                      "domain.bottom: fixed, at the depth of firm ground");
    if (model->domain.bottom == AW_FREE && model->domain.top == AW_FREE)
        return REFUSE("domain.bottom", "nothing holds this model against a static load; set "
                                       "domain.bottom: fixed, or use analysis: transient");
    for (int i = 0; i < model->loads.count; i++) {
        const aw_load *load = &model->loads.items[i];
        if ((aw_or(load->horizontal, 0) != 0 || aw_or(load->torque, 0) != 0) &&
            !is_held_sideways(model, layers[i]))
            return REFUSE(AW_KEY("loads.%d", i),
                          "nothing holds a layer that slides freely against a static horizontal "
                          "load or a torque; give it a bond above 0");
    }
    return AW_OK;
}

static aw_status locate(aw_pool *pool, aw_ground *ground, aw_error *error)
{
    const aw_model *model = ground->model;
    aw_layers *layers = NULL;
    aw_zone *zones = NULL;
    AW_NEW(pool, layers, 1);
    ground->own = layers;
    AW_TRY(list_zones(pool, model, &zones, error));
    AW_TRY(aw_ground_find_zones(pool, ground, zones, model->domain.layers.count, false,
                                &layers->layers, error));
    for (int i = 0; i < model->loads.count; i++)
        AW_TRY(check_edges(model, i, layers->layers[i], error));
    return aw_is_static(model) || model->analysis == AW_MOVING
               ? check_support(model, layers->layers, error)
               : AW_OK;
}

/* A stiff layer carries a load sideways, for as long as the softest ground or its bond lets it. */
static double static_length(const aw_model *model)
{
    double softest = INFINITY, stiffness = 0, length = 0;
    for (int m = 0; m < model->materials.count; m++)
        if (!model->materials.items[m].unused)
            softest = fmin(softest, model->materials.items[m].medium.c44);
    for (int i = 0; i < model->domain.layers.count; i++) {
        const aw_layer *layer = &model->domain.layers.items[i];
        const aw_medium *medium = &model->materials.items[layer->index].medium;
        double shear = medium->ends ? fmax(medium->ends[0].c66, medium->ends[1].c66) : medium->c66;
        stiffness += 2 * fmax(shear, medium->c44) * aw_or(layer->thickness, 0);
        if (layer->bond > 0)
            length =
                fmax(length, fmax(sqrt(2 * stiffness / layer->bond), medium->c44 / layer->bond));
    }
    for (int i = 0; i < model->loads.count; i++)
        length = fmax(length, -2 * model->loads.items[i].z);
    for (int i = 0; i < model->stations.count; i++)
        length = fmax(length, -2 * model->stations.items[i].at.z);
    return fmax(length, stiffness / softest);
}

aw_status aw_layers_prepare(aw_pool *pool, aw_ground *ground, aw_demands demands, double nearest,
                            aw_error *error)
{
    const aw_model *model = ground->model;
    aw_layers *layers = ground->own;
    aw_zone *zones = NULL;
    AW_TRY(list_zones(pool, model, &zones, error));
    AW_TRY(aw_layers_slice(pool, ground, zones, demands, nearest, layers, error));
    layers->fixed_bottom = model->domain.bottom == AW_FIXED;
    layers->times_k = aw_is_axisymmetric(model);
    ground->static_length = fmax(static_length(model), nearest);
    ground->parts = layers->slices.count;
    ground->extent_size = 2 * layers->sources.count;
    ground->work_bytes =
        aw_layers_tuned_bytes(layers) + (size_t)layers->slices.count * AW_SLICE_WORK;
    return AW_OK;
}

static aw_status build(aw_pool *pool, aw_ground *ground, aw_demands demands, aw_error *error)
{
    const aw_model *model = ground->model;
    double *clearances = NULL,
           nearest = aw_has_plate(model) ? model->loads.items->radius / 4 : INFINITY;
    AW_TRY(aw_layer_clearances(pool, ground, demands, &clearances, &nearest, error));
    AW_TRY(aw_layers_prepare(pool, ground, demands, nearest, error));
    if (aw_has_plate(model))
        AW_TRY(aw_plate_integrals(pool, ground, demands, error));
    return aw_layer_integrals(pool, ground, clearances, error);
}

/* The last slice that counts, from a source on in one direction. It stands for a half-space if the
 * ground goes on. *slowest is lowered to the speed of what is reached. */
static int reach(const aw_layers *layers, int from, int step, aw_demands demands, double k,
                 double *slowest)
{
    /* What lies beyond the last receiver is felt only there and back. A receiver's own field may be
     * faint, so it is dropped far later. */
    double beyond = demands.folds / 2 + 3, furthest = 2 * demands.folds + 6;
    double decay = 0, limit = beyond, speed = *slowest;
    int last = from;
    bool counts = true;
    for (int i = from + step; i >= 0 && i < layers->slices.count && (counts || decay < furthest);
         i += step) {
        const aw_slice *slice = &layers->slices.items[i];
        if (slice->kind == AW_RECEIVER_LEVEL && decay < furthest) {
            limit = decay + beyond;
            counts = true;
        }
        if (slice->thickness > 0) {
            double body = demands.omega / slice->speeds.slow;
            double rate = fmax(slice->speeds.decay * sqrt(fmax(k * k - body * body, 0)),
                               demands.sigma / slice->speeds.fast);
            decay = isinf(slice->thickness) ? INFINITY : decay + rate * slice->thickness;
            speed = fmin(speed, slice->speeds.slow);
        }
        if (counts) {
            last = i;
            *slowest = speed;
        }
        counts = counts && decay <= limit;
    }
    return last;
}

static double extent_of(const aw_ground *ground, aw_demands demands, double k, int *extent)
{
    static const double slice_seconds = 7e-8, level_seconds = 1e-8;
    const aw_layers *layers = ground->own;
    double seconds = 0, slowest = INFINITY;
    for (int j = 0; j < layers->sources.count; j++, extent += 2) {
        const aw_source_level *source = &layers->sources.items[j];
        extent[0] = reach(layers, source->slice, -1, demands, k, &slowest);
        extent[1] = reach(layers, source->slice, 1, demands, k, &slowest);
        bool shear = aw_source_level_has(source, true);
        for (int i = extent[0]; i <= extent[1]; i++)
            seconds += (shear ? 1.6 : 1) *
                       (layers->slices.items[i].thickness > 0 ? slice_seconds : level_seconds);
    }
    return seconds;
}

typedef struct {
    const aw_wavenumber_kernels *kernels;
    const aw_layers *layers;
    int source; /* its slice */
    aw_demands demands;
    void *work;
} search;

static unsigned has_slower(const aw_panel *panel, const void *context)
{
    const search *s = context;
    double slowest = INFINITY;
    const int extent[] = {reach(s->layers, s->source, -1, s->demands, panel->k[0], &slowest),
                          reach(s->layers, s->source, 1, s->demands, panel->k[0], &slowest)};
    return s->kernels->layers_have_slower(s->layers, s->source, panel, extent, s->work);
}

/* The highest wavenumber at which a source reaches a slice that carries a body wave. */
static double last_body_wave(const aw_layers *layers, int source, aw_demands demands,
                             double slowest)
{
    double k = demands.omega / slowest * AW_POLE_STEP, reached = INFINITY;
    while (k * reached > demands.omega * 1.001) {
        k /= AW_POLE_STEP;
        reached = INFINITY;
        reach(layers, source, -1, demands, k, &reached);
        reach(layers, source, 1, demands, k, &reached);
    }
    return k * reached < demands.omega * 0.999 ? k * AW_POLE_STEP : k;
}

/* Only a fluid, a free bottom or a bond lets a wave be far slower than the body waves. */
static double last_pole(const aw_ground *ground, aw_demands demands, void *work)
{
    const aw_layers *layers = ground->own;
    double slowest = INFINITY, found = 0;
    bool guides = ground->model->domain.bottom == AW_FREE;
    for (const aw_slice *slice = layers->slices.items;
         slice < layers->slices.items + layers->slices.count; slice++) {
        slowest = slice->thickness > 0 ? fmin(slowest, slice->speeds.slow) : slowest;
        guides = guides || slice->kind == AW_SLIP;
    }
    for (int j = 0; j < layers->sources.count; j++) {
        const search s = {ground->kernels, layers, layers->sources.items[j].slice, demands, work};
        double body = last_body_wave(layers, s.source, demands, slowest);
        found =
            fmax(found,
                 aw_ground_search(body, (guides ? AW_SLOWEST_GUIDED : 2) * demands.omega / slowest,
                                  has_slower, &s));
    }
    return found * AW_POLE_STEP;
}

static void evaluate(const aw_ground *ground, const aw_panel *panel, const int *extent, void *work,
                     aw_panel_values *out, int stride)
{
    ground->kernels->layers(ground->own, panel, extent, work, out, stride);
}

const aw_ground_kind aw_layered_ground = {.name = "slices",
                                          .tractions = true,
                                          .locate = locate,
                                          .build = build,
                                          .last_pole = last_pole,
                                          .extent = extent_of,
                                          .tune = aw_layers_tune,
                                          .evaluate = evaluate};
