#include "case/validate_material.h"

#include "base/limits.h"
#include "case/quantity.h"
#include "formats/table_read.h"
#include "text/numbers.h"
#include "text/units.h"
#include "text/words.h"

#define REFUSE(key, ...) AW_REFUSE_AT(model, AW_KEY("materials.%s." key, m->name), __VA_ARGS__)

static void set_isotropic(aw_medium *medium, double p_modulus, double shear)
{
    medium->c11 = medium->c33 = p_modulus;
    medium->c13 = p_modulus - 2 * shear;
    medium->c44 = medium->c66 = shear;
}

static void set_from_shear(aw_medium *medium, double shear, double poisson)
{
    set_isotropic(medium, shear * (2 - 2 * poisson) / (1 - 2 * poisson), shear);
}

static aw_status read_prony_file(aw_model *model, aw_material *m, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_table *table = NULL;
    AW_TRY(aw_table_read_into(&scratch, m->prony.file, m->prony.block > 0 ? m->prony.block : 0,
                              &table, error));
    int count = table->rows.count, columns = 0, found[2] = {0, 0};
    for (int k = 0; k < table->width; k++)
        if (aw_cell_is_number(aw_table_text(table, 0, k)) ||
            aw_cell_is_number(aw_table_text(table, count - 1, k)))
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
    for (int k = 0; m->prony.terms.items && k < m->prony.terms.count; k++)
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
    return AW_WARN(model,
                   "the Prony series of '%s' has a negative term, %s at %g s; its relaxation "
                   "modulus stays positive, so it is used as given",
                   m->name, aw_prefixed(term.modulus, "Pa").text, term.time);
}

static aw_status set_prony(aw_model *model, aw_material *m, aw_error *error)
{
    if (!m->prony.file == !m->prony.terms.items)
        return REFUSE("prony", "a Prony series needs either terms or file; give one of them");
    if (!m->prony.file && (m->prony.unit || m->prony.block > 0))
        return REFUSE("prony.unit", "unit and block belong to a file; give each term its own unit");
    if (m->prony.file)
        AW_TRY(read_prony_file(model, m, error));
    double instant = relaxation_modulus(m, 0);
    for (int k = 0; m->prony.terms.items && k < m->prony.terms.count; k++) {
        aw_prony_term term = m->prony.terms.items[k];
        if (term.modulus < 0)
            AW_TRY(check_negative_term(model, m, term, error));
        AW_APPEND(model->pool, m->medium.terms,
                  (aw_relaxation){1 / term.time, term.modulus / instant, term.modulus / instant});
    }
    if (instant <= 0)
        return REFUSE("prony", "the series of '%s' sums to %g Pa; give it positive moduli", m->name,
                      instant);
    m->medium.relaxed_p = m->medium.relaxed_s = m->prony.long_term / instant;
    set_from_shear(&m->medium, instant / (2 + 2 * m->poisson), m->poisson);
    return AW_OK;
}

static aw_status set_anisotropic(aw_model *model, aw_material *m, aw_error *error)
{
    bool plane = !aw_is_axisymmetric(model);
    aw_medium *medium = &m->medium;
    *medium = (aw_medium){.density = m->density,
                          .c11 = m->c11,
                          .c13 = m->c13,
                          .c33 = m->c33,
                          .c44 = m->c44,
                          .c66 = aw_or(m->c66, (m->c11 - m->c13) / 2),
                          .relaxed_p = 1,
                          .relaxed_s = 1};
    if (!plane && m->c66 >= m->c11)
        return REFUSE(
            "c66",
            "the stiffness of '%s' is not positive definite: c66 = %g; it must be below c11 = %g",
            m->name, m->c66, m->c11);
    double most = sqrt(m->c33 * (plane ? m->c11 : m->c11 - m->c66));
    if (fabs(m->c13) >= most)
        return REFUSE(
            "c13",
            "the stiffness of '%s' is not positive definite: c13 = %g; its size must be below %g",
            m->name, m->c13, most);
    if (!aw_given(m->c66) &&
        (aw_model_records(model, AW_STT, false) || aw_model_records(model, AW_P, false)))
        return REFUSE("c11", "stt and p in '%s' depend on c66; give it, or do not ask for them",
                      m->name);
    return AW_OK;
}

static aw_status set_stiffness(aw_model *model, aw_material *m, aw_error *error)
{
    const double values[] = {m->cp,  m->cs,  m->young, m->poisson, m->prony.long_term,
                             m->c11, m->c13, m->c33,   m->c44,     m->c66};
    enum { CP = 1, CS = 2, YOUNG = 4, POISSON = 8, PRONY = 16, PLANE = 15 << 5, C66 = 1 << 9 };
    int given = 0;
    for (int i = 0; i < AW_COUNT(values); i++)
        given |= aw_given(values[i]) << i;
    double shear = m->density * m->cs * m->cs;
    if (m->type == AW_FLUID && given != CP)
        return REFUSE("type", "the fluid '%s' lacks cp; add its speed of sound", m->name);
    if (m->type == AW_FLUID)
        set_isotropic(&m->medium, m->density * m->cp * m->cp, 0);
    else if (given == (CP | CS) && 3 * m->cp * m->cp <= 4 * m->cs * m->cs)
        return REFUSE("cp", "no solid has cp = %g m/s with cs = %g m/s; cp must be above %.4g m/s",
                      m->cp, m->cs, m->cs * sqrt(4.0 / 3));
    else if (given == (CP | CS))
        set_isotropic(&m->medium, m->density * m->cp * m->cp, shear);
    else if (given == (CS | POISSON))
        set_from_shear(&m->medium, shear, m->poisson);
    else if (given == (YOUNG | POISSON))
        set_from_shear(&m->medium, m->young / (2 + 2 * m->poisson), m->poisson);
    else if (given == (PRONY | POISSON))
        return set_prony(model, m, error);
    else if (given == (PLANE | C66) || (given == PLANE && !aw_is_axisymmetric(model)))
        return set_anisotropic(model, m, error);
    else
        return REFUSE("",
                      "the keys of '%s' do not make one stiffness; give exactly one of: cs and "
                      "poisson; cp and cs; young and poisson; c11, c13, c33, c44 and c66; poisson "
                      "and prony; type: fluid and cp",
                      m->name);
    return AW_OK;
}

static aw_status add_zener(aw_model *model, aw_material *m, const aw_ranges *times, bool shear,
                           aw_error *error)
{
    for (int k = 0; k < times->count; k++) {
        aw_range pair = times->items[k];
        if (pair.low < pair.high)
            return REFUSE("zener",
                          "the relaxation times [%g, %g] would make energy; the first, of strain, "
                          "must be the longer",
                          pair.low, pair.high);
        double strength = pair.low / pair.high - 1;
        AW_APPEND(model->pool, m->medium.terms,
                  (aw_relaxation){1 / pair.high, shear ? 0 : strength, shear ? strength : 0});
    }
    return AW_OK;
}

static aw_status check_loss(const aw_model *model, const aw_material *m, aw_error *error)
{
    bool split = aw_given(m->qp) || aw_given(m->qs), constant = split || aw_given(m->q);
    bool zener = m->zener.p.items || m->zener.s.items;
    if (constant + zener + aw_given(m->prony.long_term) > 1)
        return REFUSE("", "'%s' has more than one kind of loss; keep one of q, zener and prony",
                      m->name);
    if (split && (aw_given(m->q) || (m->type == AW_SOLID && !(aw_given(m->qp) && aw_given(m->qs)))))
        return REFUSE("qp", "'%s' needs either q, or both qp and qs; give one of those", m->name);
    if (constant && !aw_given(m->reference_frequency))
        return REFUSE("q",
                      "with Q the speeds of '%s' depend on the frequency; add reference_frequency, "
                      "at which they hold",
                      m->name);
    const char *idle = aw_given(m->reference_frequency) ? "reference_frequency"
                       : aw_given(m->q_tolerance)       ? "q_tolerance"
                                                        : NULL;
    if (!constant && idle)
        return AW_REFUSE_AT(model, AW_KEY("materials.%s.%s", m->name, idle),
                            "%s means nothing without Q; add q, or remove it", idle);
    if (m->type == AW_FLUID && m->zener.s.items)
        return REFUSE("zener.s", "a fluid has no shear modulus; remove zener.s");
    if (model->formulation == AW_NODAL && (constant || zener || aw_given(m->prony.long_term)))
        return REFUSE("",
                      "formulation: nodal has no memory in materials, and '%s' has %s; use "
                      "formulation: condensed",
                      m->name,
                      constant ? "q"
                      : zener  ? "zener"
                               : "prony");
    if (model->formulation == AW_NODAL && m->type == AW_FLUID)
        return REFUSE(
            "type", "formulation: nodal has no fluids, and '%s' is one; use formulation: condensed",
            m->name);
    return AW_OK;
}

aw_status aw_validate_material(aw_model *model, aw_material *m, aw_error *error)
{
    m->medium = (aw_medium){
        .fluid = m->type == AW_FLUID, .density = m->density, .relaxed_p = 1, .relaxed_s = 1};
    AW_TRY(check_loss(model, m, error));
    AW_TRY(set_stiffness(model, m, error));
    /* A model without dimensions may be this light, but then it is not this fast. */
    if (m->type == AW_SOLID && m->density < 8 && m->medium.c11 > 1e4 * m->density)
        AW_TRY(AW_WARN(model,
                       "the density of '%s' is %g kg/m3, far below any ground's; if it is in "
                       "g/cm3, write that unit",
                       m->name, m->density));
    AW_TRY(add_zener(model, m, &m->zener.p, false, error));
    return add_zener(model, m, &m->zener.s, true, error);
}
