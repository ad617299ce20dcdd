#include "case/prony.h"

#include "base/limits.h"
#include "formats/table_read.h"
#include "formats/table_summary.h"
#include "text/numbers.h"
#include "text/units.h"
#include "text/words.h"

#define REFUSE(key, ...) AW_REFUSE_AT(model, AW_KEY("materials.%s." key, m->name), __VA_ARGS__)

static aw_status read_prony_file(aw_model *model, aw_material *m, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_table *table = NULL;
    AW_TRY(aw_table_read_into(&scratch, m->prony.file, m->prony.block > 0 ? m->prony.block : 0,
                              &table, error));
    AW_TRY(aw_table_drop_summaries(table, model->pool, &model->notes, error));
    int count = table->rows.count, columns = 0, found[2] = {0, 0};
    for (int k = 0; k < table->width; k++)
        if (aw_table_column_is_numeric(table, k))
            found[columns++ % 2] = k;
    if (columns != 2 || count > AW_MAX_LIST_ITEMS)
        return AW_REFUSE("%s:%d: this has %d columns of numbers and %d rows; a Prony series has "
                         "two, time and modulus, and at most %d rows",
                         table->path, table->header_line, columns, count, AW_MAX_LIST_ITEMS);
    /* A header may put them the other way round. */
    double factor = 1, stated = 1;
    const char *first_unit = table->units[found[0]];
    bool swapped = aw_same_start(table->names[found[0]], "modul", 5) ||
                   aw_same_start(table->names[found[1]], "time", 4) ||
                   aw_same_start(table->names[found[1]], "tau", 3) ||
                   (*first_unit && !aw_unit_factor(first_unit, "Pa", &stated, NULL));
    int time = found[swapped], modulus = found[!swapped];
    const char *own = table->units[modulus];
    double *times = NULL, *moduli = NULL;
    AW_NEW(&scratch, times, count);
    AW_NEW(&scratch, moduli, count);
    AW_TRY(aw_table_numbers(table, time, "s", times, error));
    AW_TRY(aw_table_numbers(table, modulus, "Pa", moduli, error));
    aw_error cause;
    if (m->prony.unit && aw_unit_factor(m->prony.unit, "Pa", &factor, &cause) != AW_OK)
        return REFUSE("prony.unit", "%s", cause.message);
    if (!m->prony.unit && !*own)
        return REFUSE("prony.file",
                      "the table does not give its moduli's unit; add one such as unit: MPa");
    if (m->prony.unit && *own && !aw_unit_factor(own, "Pa", &stated, NULL) &&
        fabs(stated / factor - 1) > 1e-9)
        return REFUSE("prony.unit", "the table's header gives the moduli in %s, not %s; remove one",
                      own, m->prony.unit);
    for (int i = 0; i < count; i++) {
        if (times[i] < 1e-30 || times[i] > 1e30 || fabs(moduli[i]) > 1e30)
            return AW_REFUSE(
                "%s:%d: the term %g s, %g is out of range; relaxation times must be above 0",
                table->path, table->rows.items[i].line, times[i], moduli[i]);
        AW_APPEND(model->pool, m->prony.terms,
                  (aw_prony_term){moduli[i] * (*own ? 1 : factor), times[i]});
    }
    /* The written-out case carries the terms themselves. */
    m->prony.file = m->prony.unit = NULL;
    m->prony.block = -1;
    return AW_OK;
}

static double relaxation_modulus(const aw_material *m, double time)
{
    double modulus = m->prony.long_term;
    if (m->prony.terms.items)
        for (int k = 0; k < m->prony.terms.count; k++)
            modulus += m->prony.terms.items[k].modulus * exp(-time / m->prony.terms.items[k].time);
    return modulus;
}

static aw_status check_negative_term(aw_model *model, const aw_material *m, aw_prony_term term,
                                     aw_error *error)
{
    for (int k = -61; k <= 60; k++) {
        double time = k < -60 ? 0 : term.time * pow(10, k / 20.0);
        if (relaxation_modulus(m, time) < 0)
            return REFUSE("prony",
                          "the relaxation modulus of '%s' is negative, %s at %.3g s, from the term "
                          "%s at %g s; refit the series with positive terms",
                          m->name, aw_prefixed(relaxation_modulus(m, time), "Pa").text, time,
                          aw_prefixed(term.modulus, "Pa").text, term.time);
    }
    return AW_WARN(model, "negative-term",
                   "the Prony series of '%s' has a negative term, %s at %g s; its relaxation "
                   "modulus stays positive, so it is used as given",
                   m->name, aw_prefixed(term.modulus, "Pa").text, term.time);
}

aw_status aw_prony_apply(aw_model *model, aw_material *m, aw_error *error)
{
    if (!m->prony.file == !m->prony.terms.items)
        return REFUSE("prony", "a Prony series needs either terms or file; give one of them");
    if (!m->prony.file && (m->prony.unit || m->prony.block > 0))
        return REFUSE("prony.unit", "unit and block belong to a file; give each term its own unit");
    if (m->prony.file)
        AW_TRY(read_prony_file(model, m, error));
    double instant = relaxation_modulus(m, 0);
    if (m->prony.terms.items)
        for (int k = 0; k < m->prony.terms.count; k++) {
            aw_prony_term term = m->prony.terms.items[k];
            if (term.modulus < 0)
                AW_TRY(check_negative_term(model, m, term, error));
            AW_APPEND(
                model->pool, m->medium.terms,
                (aw_relaxation){1 / term.time, term.modulus / instant, term.modulus / instant});
        }
    if (instant <= 0)
        return REFUSE("prony", "the series of '%s' sums to %g Pa; give it positive moduli", m->name,
                      instant);
    m->medium.relaxed_p = m->medium.relaxed_s = m->prony.long_term / instant;
    aw_medium_set_from_shear(&m->medium, instant / (2 + 2 * m->poisson), m->poisson);
    return AW_OK;
}
