#include "case/validate.h"

#include "base/limits.h"
#include "case/axes.h"
#include "case/caliper.h"
#include "case/plausible.h"
#include "case/quantity.h"
#include "case/strata.h"
#include "case/surfaces.h"
#include "case/validate_analysis.h"
#include "case/validate_design.h"
#include "case/validate_ground.h"
#include "case/validate_load.h"
#include "case/validate_material.h"
#include "case/validate_place.h"
#include "case/validate_receivers.h"
#include "case/validate_scheme.h"
#include "case/validate_static.h"
#include "case/validate_volume.h"
#include "text/units.h"

#define REFUSE(...) AW_REFUSE_AT(model, __VA_ARGS__)

/* A span may be given from either end, as z often is. */
static aw_status order_span(const aw_model *model, const char *key, aw_range *span, aw_error *error)
{
    if (span->low == span->high)
        return REFUSE(key, "the span [%g, %g] is empty; give two different ends", span->low,
                      span->high);
    if (span->low > span->high)
        *span = (aw_range){span->high, span->low};
    return AW_OK;
}

static aw_status check_regions(aw_model *model, aw_error *error)
{
    for (int i = 0; i < model->domain.regions.count; i++) {
        aw_region *region = &model->domain.regions.items[i];
        aw_phrase key = aw_phrase_of("domain.regions.%d", i);
        AW_TRY(aw_validate_name(model, key.text, region->material, &region->index, error));
        AW_TRY(order_span(model, key.text, &region->r, error));
        AW_TRY(order_span(model, key.text, &region->z, error));
        AW_TRY(order_span(model, key.text, &region->x, error));
        AW_TRY(order_span(model, key.text, &region->y, error));
        if (region->z.low == -AW_NO_END && region->z.high >= 0)
            region->z = (aw_range){NAN, NAN};
        double left = aw_or(model->domain.left, 0);
        if (region->r.high <= left || region->r.low >= model->domain.radius ||
            region->z.low >= model->domain.layers.items->level)
            return REFUSE(key.text, "this region lies outside the domain; move it (depths "
                                    "are negative z), or enlarge the domain");
    }
    return AW_OK;
}

static aw_status check_height(aw_model *model, aw_error *error)
{
    aw_range *z = &model->domain.z;
    AW_TRY(order_span(model, "domain.z", z, error));
    AW_TRY(order_span(model, "domain.x", &model->domain.x, error));
    AW_TRY(order_span(model, "domain.y", &model->domain.y, error));
    if (!model->domain.layers.items->top &&
        (z->low >= 0 || (z->high > 0 && model->domain.top == AW_FREE)))
        return REFUSE("domain.z", "domain.z reaches above the ground; z points up from the "
                                  "surface, so give depths as negative z");
    if (z->low < -aw_model_depth(model) * (1 + 1e-12))
        return REFUSE("domain.z",
                      "domain.z reaches below the last layer, which ends at z = %g m; raise it, or "
                      "thicken that layer",
                      -aw_model_depth(model));
    return AW_OK;
}

static aw_status check_bond(aw_model *model, int index, aw_error *error)
{
    const aw_layer *layer = &model->domain.layers.items[index];
    const aw_phrase key = aw_phrase_of("domain.layers.%d.bond", index);
    bool last = index == model->domain.layers.count - 1;
    if (last && model->domain.bottom != AW_FIXED)
        return REFUSE(key.text, "a bond joins a layer to what lies below it, and nothing does; "
                                "give it to the layer above, or remove it");
    if (model->materials.items[layer->index].medium.fluid ||
        (!last && model->materials.items[layer[1].index].medium.fluid))
        return REFUSE(key.text, "a fluid slides freely on what it touches; remove this bond");
    return AW_OK;
}

static void mark_unused_materials(aw_model *model)
{
    aw_material *materials = model->materials.items;
    aw_phrase advice;
    for (int m = 0; m < model->materials.count; m++)
        materials[m].unused = true;
    for (int i = 0; i < model->domain.regions.count; i++)
        materials[model->domain.regions.items[i].index].unused = false;
    for (int i = 0; i < model->domain.layers.count; i++) {
        const aw_layer *layer = &model->domain.layers.items[i];
        materials[layer->index].unused = false;
        if (layer->to) { /* its index is that of the blend of these two */
            materials[aw_model_find_material(model, layer->material, &advice)].unused = false;
            materials[aw_model_find_material(model, layer->to, &advice)].unused = false;
        }
    }
}

static aw_status check_domain(aw_model *model, aw_error *error)
{
    int count = model->domain.layers.count;
    AW_TRY(aw_surfaces_read(model, error));
    for (int i = 0; i < count; i++) {
        aw_layer *layer = &model->domain.layers.items[i];
        aw_phrase key = aw_phrase_of("domain.layers.%d", i);
        AW_TRY(aw_validate_name(model, AW_KEY("%s.material", key.text), layer->material,
                                &layer->index, error));
        if (!aw_given(layer->thickness) && (i < count - 1 || model->domain.bottom != AW_ABSORBING))
            return REFUSE(key.text, "this layer lacks a thickness; add it, as only a last layer "
                                    "over an absorbing bottom goes on for ever");
        if (model->materials.items[layer->index].hollow)
            return REFUSE(key.text, "a layer cannot be void; give the hole as a region");
        if (layer->to)
            AW_TRY(aw_validate_grading(model, i, error));
    }
    for (int i = 0; i < count; i++)
        if (aw_given(model->domain.layers.items[i].bond))
            AW_TRY(check_bond(model, i, error));
    if (model->domain.top == AW_FIXED)
        return REFUSE("domain.top", "the top cannot be fixed; make it free or absorbing");
    if (model->domain.side == AW_FREE)
        return REFUSE("domain.side",
                      "the side cannot be free; make it absorbing or fixed, or use your own mesh");
    if (model->domain.side == AW_FIXED && !aw_given(model->domain.radius) &&
        !aw_given(model->domain.x.low + model->domain.y.low))
        return REFUSE("domain.side", "a fixed side needs its place; add domain.radius");
    AW_TRY(check_height(model, error));
    AW_TRY(check_regions(model, error));
    AW_TRY(aw_caliper_lay(model, error));
    mark_unused_materials(model);
    return AW_OK;
}

static aw_status check_mesh(aw_model *model, aw_error *error)
{
    bool own = model->mesh.file != NULL;
    if (own == (model->domain.layers.items != NULL))
        return REFUSE("domain", own ? "the case has both domain and mesh.file; remove one"
                                    : "the case has no ground; add domain.layers, or mesh.file");
    const char *stray = NULL;
    if (own)
        stray = model->mesh.lines[0].items   ? "mesh.r"
                : model->mesh.lines[1].items ? "mesh.z"
                                             : NULL;
    else
        stray = model->mesh.unit              ? "mesh.unit"
                : model->mesh.absorbing.items ? "mesh.absorbing"
                : model->mesh.fixed.items     ? "mesh.fixed"
                                              : NULL;
    if (stray)
        return REFUSE(stray, "%s means nothing %s mesh.file; remove it", stray,
                      own ? "with" : "without");
    double factor = 1;
    aw_error cause;
    if (model->mesh.unit && aw_unit_factor(model->mesh.unit, "m", &factor, &cause) != AW_OK)
        return REFUSE("mesh.unit", "%s", cause.message);
    for (int i = 0; i < model->mesh.refine.count; i++) {
        aw_refinement *box = &model->mesh.refine.items[i];
        AW_TRY(order_span(model, AW_KEY("mesh.refine.%d.r", i), &box->r, error));
        AW_TRY(order_span(model, AW_KEY("mesh.refine.%d.z", i), &box->z, error));
    }
    return own ? AW_OK : check_domain(model, error);
}

static aw_status check_window(aw_model *model, aw_error *error)
{
    aw_range *window = &model->output.window;
    if (!aw_given(window->low))
        return AW_OK;
    if (!aw_given(model->time.duration))
        return REFUSE("output.window",
                      "output.window is a part of a history, and analysis: %s "
                      "has none here; remove it",
                      aw_analysis_name(model));
    AW_TRY(order_span(model, "output.window", window, error));
    if (window->high > model->time.duration * (1 + 1e-9))
        return REFUSE("output.window",
                      "the window ends at %g s, after the run, at %g s; check "
                      "their units, or lengthen time.duration",
                      window->high, model->time.duration);
    if (window->high - window->low < 2 * model->output.interval)
        return REFUSE("output.window", "the window holds too few rows; widen it, or shorten "
                                       "output.interval");
    return AW_OK;
}

static aw_status check_output(aw_model *model, aw_error *error)
{
    double duration = model->time.duration;
    AW_TRY(check_window(model, error));
    if (model->time.step > duration)
        return REFUSE("time.step",
                      "the step, %g s, is longer than the duration, %g s; check their units",
                      model->time.step, duration);
    if (model->output.interval > duration * (1 + 1e-9))
        return REFUSE("output.interval",
                      "the interval, %g s, is longer than the duration, %g s; check their units",
                      model->output.interval, duration);
    if (duration / model->output.interval > AW_MAX_ROWS)
        return REFUSE("output.interval",
                      "this gives %.3g rows, past the limit of %d; lengthen output.interval",
                      duration / model->output.interval, AW_MAX_ROWS);
    const aw_choices *asked = &model->output.quantities;
    if (asked->items && !asked->count)
        return REFUSE("output.quantities",
                      "the list of quantities is empty; name some, or remove it");
    if (asked->items)
        for (int i = 0; i < asked->count; i++)
            for (int k = 0; k < i; k++)
                if (asked->items[k] == asked->items[i])
                    return REFUSE("output.quantities", "the quantity %s is repeated; remove one",
                                  aw_quantity_names[asked->items[i]]);
    aw_numbers *times = &model->output.snapshot_times;
    aw_numbers_sort(times);
    for (int i = 0; i < times->count; i++)
        if (times->items[i] < 0 || times->items[i] > duration * (1 + 1e-9) ||
            (i && times->items[i] == times->items[i - 1]))
            return REFUSE("output.snapshots",
                          "the snapshot at %g s is repeated, or outside the run; give different "
                          "times from 0 to %g s",
                          times->items[i], duration);
    model->asks_energy = model->output.energy && aw_case_gives(model, "output.energy");
    model->asks_snapshots =
        (model->output.snapshots > 0 || times->count) && aw_case_gives(model, "output.snapshots");
    if (!times->items && model->output.snapshots < 0)
        model->output.snapshots = 20;
    if (model->axes > 1 && !aw_is_3d(model) &&
        (model->output.energy || model->output.snapshots > 0 || times->count)) {
        model->output.energy = model->output.snapshots = 0;
        *times = (aw_numbers){0};
        AW_TRY(AW_NOTE_OF(
            model,
            "the loads stand on several axes, so energy.csv and the snapshots are left out"));
    }
    if (model->output.segy && !model->stations.count)
        return REFUSE("output.segy", "SEG-Y needs traces; add receivers");
    return AW_OK;
}

static aw_status check_orders(const aw_model *model, aw_error *error)
{
    const aw_choices *orders = &model->orders;
    if (orders->items && !orders->count)
        return REFUSE("orders", "the list of orders is empty; name some, or remove it");
    if (orders->items)
        for (int i = 0; i < orders->count; i++)
            for (int k = 0; k < i; k++)
                if (orders->items[k] == orders->items[i])
                    return REFUSE("orders", "the order %d is repeated; remove one",
                                  orders->items[i]);
    return AW_OK;
}

aw_status aw_validate(aw_model *model, aw_error *error)
{
    AW_TRY(check_orders(model, error));
    for (int i = 0; i < model->materials.count; i++)
        if (!model->materials.items[i].settled)
            AW_TRY(aw_validate_material(model, &model->materials.items[i], error));
    AW_TRY(aw_validate_ground(model, error));
    AW_TRY(check_mesh(model, error));
    AW_TRY(aw_validate_volume(model, error));
    for (int i = 0; i < model->loads.count; i++)
        AW_TRY(aw_validate_load(model, i, error));
    AW_TRY(aw_validate_receivers(model, error));
    AW_TRY(aw_caliper_check_receivers(model, error));
    AW_TRY(aw_surfaces_check_place(model, error));
    AW_TRY(aw_strata_warn_of_depths(model, error));
    AW_TRY(aw_axes_settle(model, error));
    AW_TRY(aw_validate_analysis(model, error));
    AW_TRY(aw_validate_static(model, error));
    AW_TRY(aw_validate_scheme(model, error));
    AW_TRY(aw_validate_design(model, error));
    AW_TRY(check_output(model, error));
    return model->is_trial ? AW_OK : aw_check_plausible(model, error);
}
