#include "output/sketch.h"

#include "base/buffer.h"
#include "physics/signal.h"
#include "text/numbers.h"

static json_t *span_of(aw_range span)
{
    return aw_given(span.low) ? json_pack("[f, f]", span.low, span.high) : json_null();
}

static json_t *speeds_of(const aw_medium *medium, double z)
{
    const aw_medium m = aw_medium_at(medium, z);
    return json_pack("[f, f]", aw_rounded(sqrt(m.c33 / m.density), 5),
                     aw_rounded(sqrt(m.c44 / m.density), 5));
}

/* The heights of an uneven top at even steps along x, through the first load. */
static json_t *section_of(const aw_model *model, const aw_layer *layer)
{
    enum { STEPS = 100 };
    const aw_range x = model->domain.x;
    json_t *heights = layer->top ? json_array() : NULL;
    if (layer->top)
        for (int k = 0; k <= STEPS; k++)
            json_array_append_new(
                heights, json_real(aw_rounded(aw_elevations_at(layer->top,
                                                               x.low + (x.high - x.low) * k / STEPS,
                                                               aw_or(model->loads.items->y, 0)),
                                              6)));
    return heights;
}

static json_t *ground_of(const aw_model *model)
{
    json_t *layers = json_array(), *regions = json_array();
    double top = 0;
    for (int i = 0; i < model->domain.layers.count; i++) {
        const aw_layer *layer = &model->domain.layers.items[i];
        const aw_medium *medium = &model->materials.items[layer->index].medium;
        top = aw_is_3d(model) ? layer->level : top;
        json_array_append_new(
            layers, json_pack("{s:i, s:f, s:[o, o], s:o*}", "material", layer->index, "top", top,
                              "speeds", speeds_of(medium, top), speeds_of(medium, -INFINITY),
                              "section", section_of(model, layer)));
        top -= aw_or(layer->thickness, 0);
    }
    for (int i = 0; i < model->domain.regions.count; i++) {
        const aw_region *region = &model->domain.regions.items[i];
        json_array_append_new(regions,
                              json_pack("{s:i, s:b, s:o, s:o}", "material", region->index, "void",
                                        model->materials.items[region->index].hollow, "r",
                                        span_of(aw_is_3d(model) ? region->x : region->r), "z",
                                        span_of(region->z)));
    }
    return json_pack("{s:o, s:o, s:o}", "layers", layers, "regions", regions, "y",
                     span_of(model->domain.y));
}

/* Those of the first few loads, at even times. */
static json_t *signals_of(const aw_model *model)
{
    enum { MOST = 4, SAMPLES = 1000 };
    json_t *signals = json_array();
    if (aw_is_timed(model))
        for (int i = 0; i < model->loads.count && i < MOST; i++) {
            const aw_signal *signal = &model->loads.items[i].signal.shape;
            double span = aw_rounded(
                fmin(model->time.duration, 50 / aw_or(model->time.max_frequency, 1e-30)), 6);
            span = fmin(fmax(span, 2 * aw_or(signal->delay, 0)), model->time.duration);
            span = signal->times.count || signal->type == AW_BURST ? model->time.duration : span;
            AW_BUFFER(text);
            for (int k = 0; k <= SAMPLES; k++)
                aw_buffer_print(&text, k ? " %.4g" : "%.4g",
                                aw_signal_at(signal, span * k / SAMPLES));
            json_array_append_new(signals, json_pack("{s:f, s:s}", "span", span, "values",
                                                     text.failed ? "" : text.text));
        }
    return signals;
}

json_t *aw_sketch_of(const aw_model *model)
{
    json_t *sketch = ground_of(model), *pml = json_object();
    for (int edge = 0; edge < AW_EDGES; edge++)
        if (aw_given(model->pml.edge[edge].thickness))
            json_object_set_new(pml, aw_edge_names[edge],
                                json_real(model->pml.edge[edge].thickness));
    json_object_update_new(sketch,
                           json_pack("{s:o, s:o, s:o}", "pml", pml, "signals", signals_of(model),
                                     "band", aw_json_number(model->time.max_frequency)));
    return sketch;
}
