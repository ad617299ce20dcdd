#include "methods/wavenumber/scope.h"

#include "case/lookup.h"
#include "case/zones.h"

#define REFUSE(key, what, ...)                                                                     \
    AW_REFUSE_AT(model, key,                                                                       \
                 "method: wavenumber takes flat layers or concentric rings without end, and " what \
                 "; use method: elements",                                                         \
                 __VA_ARGS__)

static aw_status check_rings(const aw_model *model, aw_error *error)
{
    for (int i = 0; i < model->domain.regions.count; i++) {
        const aw_region *region = &model->domain.regions.items[i];
        const aw_phrase key = aw_phrase_of("domain.regions.%d", i);
        if (model->materials.items[region->index].hollow)
            return REFUSE(key.text, "%s is a void", key.text);
        if (aw_given(region->z.low))
            return REFUSE(AW_KEY("%s.z", key.text), "%s.z gives that region an end", key.text);
    }
    if (aw_is_plane(model))
        return REFUSE("domain.regions", "in plane strain %s are no rings", "domain.regions");
    if (!aw_is_one_bed(model))
        return REFUSE("domain.regions", "domain.regions cross the beds of %s",
                      model->strata.count ? "domain.profile" : "domain.layers");
    const char *end = model->domain.top != AW_ABSORBING      ? "domain.top"
                      : model->domain.bottom != AW_ABSORBING ? "domain.bottom"
                                                             : NULL;
    return end ? REFUSE(end, "domain.regions end where %s is not absorbing", end) : AW_OK;
}

/* Whether the ground beyond an end of domain.z differs from that just within it. */
static bool cuts_off_ground(const aw_model *model)
{
    const aw_range z = model->domain.z;
    int count = model->domain.layers.count;
    bool cuts = (z.high < 0 && model->domain.top != AW_ABSORBING) ||
                (aw_given(z.low) && aw_model_edge_kind(model, AW_BOTTOM) != model->domain.bottom);
    for (int i = 0; i < count; i++) {
        const aw_layer *layer = &model->domain.layers.items[i];
        double bottom = layer->level - layer->thickness;
        bool changes = i + 1 < count && (layer[1].index != layer->index || aw_given(layer->bond));
        cuts = cuts || (changes && (bottom <= z.low || bottom >= z.high)) ||
               (layer->to && (bottom < z.low || (layer->level > z.high)));
    }
    for (int i = 0; i + 1 < model->strata.count; i++)
        cuts = cuts || -model->strata.items[i].bottom <= z.low ||
               -model->strata.items[i].bottom >= z.high;
    return cuts;
}

aw_status aw_scope_check(const aw_model *model, aw_error *error)
{
    if (aw_is_3d(model))
        return REFUSE("geometry", "%s is for other ground", "geometry: 3d");
    if (model->mesh.file)
        return REFUSE("mesh.file", "%s may be any ground", "mesh.file");
    if (model->domain.side == AW_FIXED)
        return REFUSE("domain.side", "%s ends the ground", "domain.side: fixed");
    if (model->domain.regions.count && aw_has_plate(model))
        return REFUSE("loads.0.type", "%s needs flat layers there", "a plate");
    if (model->domain.regions.count)
        AW_TRY(check_rings(model, error));
    if (cuts_off_ground(model))
        return REFUSE("domain.z", "%s cuts off other ground", "domain.z");
    if (!aw_model_is_heard(model))
        return AW_REFUSE_AT(model, "receivers",
                            "method: wavenumber gives only what receivers record; add receivers, "
                            "or use method: elements");
    return AW_OK;
}

aw_status aw_scope_limit_output(aw_model *model, aw_error *error)
{
    const char *key = model->asks_energy ? "output.energy" : "output.snapshots";
    if (model->asks_energy || model->asks_snapshots)
        return AW_REFUSE_AT(
            model, key,
            "%s needs a mesh, and method: wavenumber has none; remove it, or use method: elements",
            key);
    model->output.energy = model->output.snapshots = 0;
    model->output.snapshot_times = (aw_numbers){0};
    return AW_OK;
}

static const char *const mesh_keys[] = {"mesh",
                                        "pml",
                                        "formulation",
                                        "time.step",
                                        "time.scheme",
                                        "time.dispersion_correction",
                                        "time.late_frequency",
                                        "domain.z",
                                        "domain.far",
                                        "output.azimuth",
                                        "domain.radius"};

static bool gives_q_tolerance(const aw_model *model)
{
    for (int m = 0; m < model->materials.count; m++)
        if (aw_given(model->materials.items[m].q_tolerance))
            return true;
    return false;
}

bool aw_scope_wants_mesh(const aw_model *model)
{
    const aw_layer *last = &model->domain.layers.items[model->domain.layers.count - 1];
    bool by_default =
        !aw_case_gives(model, "output.snapshots") || !aw_case_gives(model, "output.energy");
    bool wants = (by_default && aw_analysis_of(model)->fields) || model->asks_snapshots ||
                 model->asks_energy || aw_given(model->domain.left) || gives_q_tolerance(model) ||
                 (model->domain.bottom == AW_ABSORBING && aw_given(last->thickness) && !last->to);
    for (int k = 0; k < AW_COUNT(mesh_keys); k++)
        wants = wants || aw_case_gives(model, mesh_keys[k]);
    return wants;
}

/* domain.radius stays where there are rings, since one that reaches it goes on for ever. */
aw_status aw_scope_drop_mesh(aw_model *model, aw_error *error)
{
    bool rings = model->domain.regions.count;
    aw_phrase dropped = {""};
    for (int k = 0; k < AW_COUNT(mesh_keys) - rings; k++)
        if (aw_case_gives(model, mesh_keys[k]))
            dropped = aw_phrase_of("%s, %s", dropped.text, mesh_keys[k]);
    if (gives_q_tolerance(model))
        dropped = aw_phrase_of("%s, q_tolerance", dropped.text);
    if (*dropped.text)
        aw_key_clear(aw_keys_row(aw_case_key.keys, "mesh", AW_MAPPING), model);
    aw_key_clear(aw_keys_row(aw_case_key.keys, "pml", AW_MAPPING), model);
    model->formulation = model->time.scheme = model->time.dispersion_correction = -1;
    model->time.step = model->time.alpha = model->time.beta = model->time.gamma = NAN;
    model->time.late_frequency = model->domain.far = model->output.azimuth = NAN;
    model->domain.z = (aw_range){NAN, NAN};
    model->domain.radius = rings ? model->domain.radius : NAN;
    for (int m = 0; m < model->materials.count; m++)
        model->materials.items[m].q_tolerance = NAN;
    return *dropped.text
               ? AW_NOTE_OF(model, "method: wavenumber has no mesh, so these keys are dropped: %s",
                            dropped.text + 2)
               : AW_OK;
}
