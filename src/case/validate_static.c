#include "case/validate_static.h"

#include "text/numbers.h"

#define REFUSE(...) AW_REFUSE_AT(model, __VA_ARGS__)

aw_status aw_static_drop_loss(aw_model *model, aw_material *m, aw_error *error)
{
    if (m->dynamic_modulus.file || aw_given(m->dynamic_modulus.delta))
        return REFUSE(
            AW_KEY("materials.%s.dynamic_modulus", m->name),
            "a static load would meet '%s' fully relaxed, far softer than a passing wheel does; "
            "give young, its dynamic modulus at the loading frequency, or use analysis: transient",
            m->name);
    if (!aw_material_has_q(m) && !aw_given(m->qs))
        return AW_OK;
    m->q = m->qp = m->qs = m->reference_frequency = m->q_tolerance = NAN;
    return AW_NOTE_OF(model, "a static run has no loss, so the q or damping of '%s' is dropped",
                      m->name);
}

aw_status aw_static_relax(aw_model *model, aw_material *m, aw_error *error)
{
    aw_medium *c = &m->medium;
    if (!c->terms.count)
        return AW_OK;
    if (m->prony.long_term == 0)
        return REFUSE(AW_KEY("materials.%s.prony", m->name),
                      "'%s' relaxes to nothing, so it cannot hold a static load; give young at the "
                      "loading frequency, or use analysis: transient",
                      m->name);
    if (aw_given(m->prony.long_term))
        aw_medium_set_from_shear(c, m->prony.long_term / (2 + 2 * m->poisson), m->poisson);
    c->relaxed_p = c->relaxed_s = 1;
    c->terms.count = 0;
    double young = c->c33 - c->c13 * c->c13 / (c->c11 - c->c66);
    return AW_WARN(
        model, "fully-relaxed",
        "a static run takes '%s' fully relaxed, with a Young's modulus of %s; "
        "for a load that passes, give young at its frequency, or use analysis: transient",
        m->name, aw_prefixed(young, "Pa").text);
}

aw_status aw_validate_static(aw_model *model, aw_error *error)
{
    if (!aw_is_static(model))
        return aw_given(model->domain.far) && model->analysis != AW_HARMONIC
                   ? REFUSE(
                         "domain.far",
                         "domain.far means nothing without analysis: static or harmonic; remove it")
                   : AW_OK;
    if (model->output.segy)
        return REFUSE("output.segy",
                      "SEG-Y needs histories, and analysis: static has none; remove output.segy");
    if (aw_given(model->output.interval))
        AW_TRY(AW_NOTE_OF(model, "a static run has one row, so output.interval is dropped"));
    if (model->output.snapshots > 1 || model->output.snapshot_times.count)
        AW_TRY(AW_NOTE_OF(model, "a static run has one snapshot, at time 0"));
    model->output.interval = NAN;
    model->output.snapshots = model->output.snapshot_times.items
                                  ? model->output.snapshot_times.count > 0
                                  : model->output.snapshots != 0;
    model->output.snapshot_times = (aw_numbers){0};
    return AW_OK;
}
