#include "case/validate_analysis.h"

#include "case/quantity.h"
#include "case/zones.h"

#define REFUSE(...) AW_REFUSE_AT(model, __VA_ARGS__)

static aw_status list_frequencies(aw_model *model, aw_error *error)
{
    const __typeof__(model->frequencies) *given = &model->frequencies;
    for (int i = 0; i < given->list.count; i++)
        AW_APPEND(model->pool, model->hertz, given->list.items[i]);
    for (int i = 0; i < given->count; i++) {
        double share = i ? (double)i / (given->count - 1) : 0;
        AW_APPEND(model->pool, model->hertz,
                  given->spacing > 0 ? given->from * pow(given->to / given->from, share)
                                     : given->from + share * (given->to - given->from));
    }
    aw_numbers_sort(&model->hertz);
    for (int i = 1; i < model->hertz.count; i++)
        if (model->hertz.items[i] == model->hertz.items[i - 1])
            return REFUSE("frequencies", "the frequency %g Hz is repeated; give each once",
                          model->hertz.items[i]);
    return AW_OK;
}

static aw_status check_harmonic(aw_model *model, aw_error *error)
{
    for (int q = AW_EH; q < AW_QUANTITIES; q++)
        if (aw_model_records(model, q, false))
            return REFUSE("output.quantities",
                          "%s does not swing as a sine, so analysis: harmonic has no value for it; "
                          "ask for its components",
                          aw_quantity_names[q]);
    if (!aw_model_is_heard(model))
        return REFUSE("receivers", "analysis: harmonic gives what receivers record; add some");
    return list_frequencies(model, error);
}

static aw_status check_moving(const aw_model *model, aw_error *error)
{
    const char *uneven = model->mesh.file                 ? "mesh.file"
                         : model->domain.regions.count    ? "domain.regions"
                         : model->domain.side == AW_FIXED ? "domain.side"
                                                          : NULL;
    if (uneven)
        return REFUSE(uneven,
                      "a moving load needs flat layers, which are the same all along its "
                      "way; remove %s, or use analysis: transient",
                      uneven);
    if (aw_is_plane(model))
        return REFUSE("geometry",
                      "analysis: moving is for disks, and not for plane strain; remove geometry");
    if (model->orders.items)
        return REFUSE("orders", "a moving load has no azimuthal orders; remove orders");
    if (model->domain.bottom == AW_FREE)
        return REFUSE("domain.bottom", "nothing holds this ground against a load that has long "
                                       "been on it; make domain.bottom absorbing or fixed");
    for (int i = 0; i < model->loads.count; i++)
        if (model->loads.items[i].type != AW_DISK)
            return REFUSE(AW_KEY("loads.%d.type", i),
                          "analysis: moving takes disks, and no %s; use type: disk",
                          aw_load_names[model->loads.items[i].type]);
    if (!model->stations.count)
        return REFUSE("receivers", "analysis: moving gives what receivers record; add some");
    return AW_OK;
}

static aw_status check_hole(const aw_model *model, aw_error *error)
{
    for (int i = 0; i < model->domain.regions.count; i++)
        if (aw_given(model->domain.regions.items[i].z.low))
            return REFUSE(AW_KEY("domain.regions.%d.z", i),
                          "analysis: modes is for rings without end; remove this region's z");
    if (aw_is_plane(model))
        return REFUSE("domain.regions", "in plane strain, regions are no rings and have no modes; "
                                        "remove them, or remove geometry");
    if (!aw_is_one_bed(model))
        return REFUSE("domain.regions", "the modes of a hole are those of one formation; give one "
                                        "layer, or remove the regions");
    const char *end = model->domain.bottom != AW_ABSORBING ? "domain.bottom"
                      : model->domain.top != AW_ABSORBING  ? "domain.top"
                                                           : NULL;
    if (end && aw_case_gives(model, end))
        return REFUSE(end, "analysis: modes is for a hole without end; make %s absorbing", end);
    return AW_OK;
}

static aw_status list_families(aw_model *model, aw_error *error)
{
    bool hole = model->domain.regions.count;
    aw_choices *waves = &model->sought.waves;
    if (!waves->items)
        AW_APPEND(model->pool, *waves, hole ? AW_BOREHOLE : AW_RAYLEIGH);
    if (!waves->count || (waves->count == 2 && waves->items[0] == waves->items[1]))
        return REFUSE("modes.waves",
                      "modes.waves is empty, or repeats a wave; give rayleigh, love or both");
    if (!hole && model->orders.items)
        return REFUSE("orders", "the modes of flat layers have no orders; remove them, or give a "
                                "hole as domain.regions");
    for (int i = 0; i < waves->count; i++) {
        if ((waves->items[i] == AW_BOREHOLE) != hole)
            return REFUSE("modes.waves", "a hole has borehole waves, and flat layers have rayleigh "
                                         "and love waves; correct modes.waves, or remove it");
        for (int k = 0; k < model->orders.count || !k; k++)
            AW_APPEND(model->pool, model->families,
                      (aw_mode_family){waves->items[i],
                                       model->orders.items ? model->orders.items[k] : 0});
    }
    return AW_OK;
}

static aw_status check_modes(aw_model *model, aw_error *error)
{
    static const char *const others[] = {"domain.z", "domain.radius", "domain.left",
                                         "output.quantities"};
    for (int k = 0; k < AW_COUNT(others); k++)
        if (aw_case_gives(model, others[k]))
            return REFUSE(others[k],
                          "analysis: modes is for ground without end, and has no %s; remove it",
                          others[k]);
    if (model->domain.side == AW_FIXED)
        return REFUSE("domain.side",
                      "analysis: modes is for ground without end; remove domain.side");
    if (model->tolerance < 1e-5)
        return REFUSE("tolerance", "analysis: modes gives its phase speeds to 1e-5, and is not "
                                   "refined; raise tolerance, or remove it");
    if (model->domain.regions.count)
        AW_TRY(check_hole(model, error));
    AW_TRY(list_families(model, error));
    return list_frequencies(model, error);
}

/* A load beside a rigid plate would rock it, and the plate would scatter that load's waves. */
static aw_status check_plate(aw_model *model, int index, aw_error *error)
{
    const aw_load *plate = &model->loads.items[index];
    const aw_phrase key = aw_phrase_of("loads.%d", index);
    if (aw_is_plane(model))
        return REFUSE(key.text, "a plate is round, and geometry: plane-strain has none; remove "
                                "geometry, or use a disk");
    if (plate->eccentric)
        return REFUSE(
            key.text,
            "a plate must stand on the axis of ground that is not flat; remove its x and y");
    for (int i = 0; i < model->loads.count; i++) {
        const aw_load *other = &model->loads.items[i];
        double apart =
            hypot(aw_or(other->x, 0) - aw_or(plate->x, 0), aw_or(other->y, 0) - aw_or(plate->y, 0));
        if (i != index && !aw_are_apart(other->z, plate->z) &&
            fabs(apart - aw_or(other->r, 0)) < plate->radius + aw_or(other->radius, 0))
            return REFUSE(
                key.text,
                "this plate overlaps loads.%d; remove one, or add that force to the plate's", i);
    }
    if (model->loads.count > 1)
        return REFUSE(key.text,
                      "a plate must be its case's only load, as others would rock it; run "
                      "each load in a case of its own, or make the plate a disk");
    if (aw_is_static(model) && aw_or(plate->mass, 0) > 0)
        return AW_NOTE_OF(
            model, "a static run has no inertia and no weights, so the plate's mass does nothing");
    return AW_OK;
}

static aw_status leave_out_fields(aw_model *model, aw_error *error)
{
    const char *key =
        model->output.energy && aw_case_gives(model, "output.energy")         ? "output.energy"
        : model->output.snapshots > 0 || model->output.snapshot_times.count   ? "output.snapshots"
        : model->output.segy && !aw_given(model->time.duration)               ? "output.segy"
        : aw_given(model->output.interval) && !aw_given(model->time.duration) ? "output.interval"
                                                                              : NULL;
    if (key)
        return REFUSE(key,
                      "%s means nothing with analysis: %s; remove it, or use analysis: transient",
                      key, aw_analysis_name(model));
    model->output.energy = model->output.snapshots = 0;
    return AW_OK;
}

aw_status aw_validate_analysis(aw_model *model, aw_error *error)
{
    if (model->analysis == AW_MOVING)
        AW_TRY(check_moving(model, error));
    for (int i = 0; i < model->loads.count; i++)
        if (model->loads.items[i].type == AW_PLATE)
            AW_TRY(check_plate(model, i, error));
    if (model->analysis == AW_MODES)
        AW_TRY(check_modes(model, error));
    if (model->analysis == AW_HARMONIC)
        AW_TRY(check_harmonic(model, error));
    return aw_analysis_of(model)->fields ? AW_OK : leave_out_fields(model, error);
}
