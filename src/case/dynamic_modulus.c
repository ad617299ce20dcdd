#include "case/dynamic_modulus.h"

#include "base/limits.h"
#include "case/lookup.h"
#include "case/master_curve.h"
#include "case/wlf.h"
#include "formats/table_numbers.h"
#include "formats/table_read.h"
#include "formats/table_summary.h"
#include "text/numbers.h"
#include "text/units.h"
#include "text/words.h"

#include <string.h>

#define REFUSE(key, ...) \
    AW_REFUSE_AT(model, AW_KEY("materials.%s.dynamic_modulus" key, m->name), __VA_ARGS__)

enum { FREQUENCY, MODULUS, TEMPERATURE, PHASE, ROLES };

/* What a column holds, by its unit or else by its name; or -1. */
static int role_of(const aw_table *table, int column)
{
    static const char *const si[] = {"Hz", "Pa", NULL, "rad"};
    static const char *const words[ROLES][5] = {{"freq", "omega"},
                                                {"modul", "e*", "dynamic", "estar", "|e"},
                                                {"temp"},
                                                {"phase", "phi", "angle", "φ", "delta"}};
    const char *name = table->names[column], *unit = aw_table_unit_or_suffix(table, column);
    double factor = 1, offset = 0;
    if (*unit)
        for (int role = 0; role < ROLES; role++)
            if (si[role] ? aw_unit_factor(unit, si[role], &factor, NULL) == AW_OK
                         : aw_unit_is_temperature(unit, &factor, &offset))
                return role;
    for (int role = 0; role < ROLES; role++) {
        if (aw_same_word(name, (const char *[]){"f", "e", "t", "δ"}[role]))
            return role;
        for (int k = 0; k < AW_COUNT(words[role]) && words[role][k]; k++)
            if (strcasestr(name, words[role][k]))
                return role;
    }
    return -1;
}

static aw_status find_columns(const aw_table *table, int columns[ROLES], aw_error *error)
{
    static const char *const roles[] = {"frequency", "modulus", "temperature", "phase"};
    int unknown[2] = {0}, spare = 0;
    memset(columns, -1, ROLES * sizeof *columns);
    for (int k = 0; k < table->width; k++) {
        if (!aw_table_column_is_numeric(table, k))
            continue;
        int role = role_of(table, k);
        if (role >= 0 && columns[role] >= 0)
            return AW_REFUSE("%s:%d: both '%s' and '%s' look like the %s; keep one", table->path,
                             table->header_line, table->names[columns[role]], table->names[k],
                             roles[role]);
        *(role >= 0 ? &columns[role] : &unknown[spare++ % 2]) = k;
    }
    int lacking = (columns[FREQUENCY] < 0) + (columns[MODULUS] < 0);
    if (lacking && spare != lacking)
        return AW_REFUSE("%s:%d: it is not clear which columns are the frequency and the modulus; "
                         "give a header such as "
                         "frequency (Hz),modulus (MPa),temperature (degC),phase (deg)",
                         table->path, table->header_line);
    for (int role = FREQUENCY, next = 0; role <= MODULUS; role++)
        columns[role] = columns[role] < 0 ? unknown[next++] : columns[role];
    return AW_OK;
}

static aw_status read_moduli(const aw_model *model, const aw_material *m, const aw_table *table,
                             int column, double unit, double *values, aw_error *error)
{
    const char *own = aw_table_unit_or_suffix(table, column);
    double stated = unit;
    aw_error cause;
    if (*own && aw_unit_factor(own, "Pa", &stated, &cause) != AW_OK)
        return AW_REFUSE("%s:%d: for the moduli, %s", table->path, table->header_line,
                         cause.message);
    if (!aw_given(stated))
        return REFUSE(".file",
                      "the table does not give its moduli's unit; add one such as unit: MPa");
    if (fabs(stated / unit - 1) > 1e-9)
        return REFUSE(".unit", "the table's header gives the moduli in %s, not %s; remove one", own,
                      m->dynamic_modulus.unit);
    AW_TRY(aw_table_numbers(table, column, NULL, values, error));
    for (int i = 0; i < table->rows.count; i++)
        values[i] *= stated;
    return AW_OK;
}

/* A phase without a unit is in degrees if it could not be in radians. */
static aw_status read_phases(const aw_table *table, int column, double *values, aw_error *error)
{
    double factor = 1;
    AW_TRY(aw_table_numbers(table, column, "rad", values, error));
    for (int i = 0; i < table->rows.count && !*table->units[column]; i++)
        factor = values[i] > M_PI / 2 ? M_PI / 180 : factor;
    for (int i = 0; i < table->rows.count; i++)
        values[i] *= factor;
    return AW_OK;
}

static aw_status read_temperatures(aw_model *model, const aw_table *table, int column,
                                   double *values, aw_error *error)
{
    const char *unit = aw_table_unit_or_suffix(table, column);
    double factor = 1, offset = 273.15;
    if (!aw_unit_is_temperature(unit, &factor, &offset))
        AW_TRY(AW_WARN(model, "suspect-unit",
                       "the temperatures in %s have no unit, and are taken as degC; head them "
                       "'temperature (degC)' or '(degF)'",
                       table->path));
    AW_TRY(aw_table_numbers(table, column, NULL, values, error));
    for (int i = 0; i < table->rows.count; i++)
        values[i] = values[i] * factor + offset;
    return AW_OK;
}

/* Without wlf, the rows at one temperature are all that can be used. */
static aw_status pick_temperature(aw_model *model, aw_material *m, const double *all, int count,
                                  double *chosen, aw_error *error)
{
    int matches = 0;
    *chosen = aw_or(m->temperature, all[0]);
    for (int i = 0; i < count; i++)
        matches += fabs(all[i] - *chosen) < 0.3;
    if (!matches || (matches < count && !aw_given(m->temperature)))
        return REFUSE("",
                      "the table of '%s' has %s; add wlf: {reference, c1, c2} to shift it, and the "
                      "material's temperature",
                      m->name,
                      matches ? "several temperatures" : "no rows at the material's temperature");
    m->temperature = NAN;
    if (matches < count)
        return AW_NOTE_OF(
            model, "without wlf, only the %d rows at %.4g degC of the table of '%s' are used",
            matches, *chosen - 273.15, m->name);
    return AW_OK;
}

static aw_status read_curve(aw_pool *pool, aw_model *model, aw_material *m, double unit,
                            aw_curve *curve, aw_error *error)
{
    aw_table *table = NULL;
    int columns[ROLES];
    double *values[ROLES], only = NAN;
    AW_TRY(aw_table_read_into(pool, m->dynamic_modulus.file,
                              m->dynamic_modulus.block > 0 ? m->dynamic_modulus.block : 0, &table,
                              error));
    AW_TRY(aw_table_drop_summaries(table, model->pool, &model->notes, error));
    AW_TRY(find_columns(table, columns, error));
    int count = table->rows.count;
    if (count > AW_MAX_LIST_ITEMS)
        return AW_REFUSE(
            "%s:1: this has %d rows, past the limit of %d for a dynamic modulus; thin them out",
            table->path, count, AW_MAX_LIST_ITEMS);
    for (int role = 0; role < ROLES; role++)
        AW_NEW(pool, values[role], count);
    if (strcasestr(table->names[columns[FREQUENCY]], "omega") && !*table->units[columns[FREQUENCY]])
        return AW_REFUSE("%s:%d: omega is an angular rate; give the frequency in Hz", table->path,
                         table->header_line);
    AW_TRY(aw_table_numbers(table, columns[FREQUENCY], "Hz", values[FREQUENCY], error));
    AW_TRY(read_moduli(model, m, table, columns[MODULUS], unit, values[MODULUS], error));
    if (columns[PHASE] >= 0)
        AW_TRY(read_phases(table, columns[PHASE], values[PHASE], error));
    if (columns[TEMPERATURE] >= 0)
        AW_TRY(read_temperatures(model, table, columns[TEMPERATURE], values[TEMPERATURE], error));
    if (columns[TEMPERATURE] >= 0 && !aw_given(m->wlf.c1))
        AW_TRY(pick_temperature(model, m, values[TEMPERATURE], count, &only, error));
    for (int i = 0; i < count; i++) {
        double shift = 1, hertz = values[FREQUENCY][i], modulus = values[MODULUS][i],
               phase = values[PHASE][i];
        if (!(hertz > 1e-15 && hertz < 1e15 && modulus > 1e-15 && modulus < 1e15 && phase >= 0 &&
              phase <= M_PI / 2))
            return AW_REFUSE("%s:%d: this row is out of range; frequencies and moduli must be "
                             "above 0, and phases from 0 to 90 degrees",
                             table->path, table->rows.items[i].line);
        if (columns[TEMPERATURE] >= 0)
            AW_TRY(aw_wlf_shift(model, m, values[TEMPERATURE][i], &shift, error));
        if (!(fabs(values[TEMPERATURE][i] - only) >= 0.3))
            AW_APPEND(pool, *curve,
                      (aw_curve_point){2 * M_PI * hertz * shift, modulus,
                                       columns[PHASE] < 0 ? NAN : phase});
    }
    if (curve->count < 3)
        return AW_REFUSE("%s:%d: %d frequencies do not make a curve; give three or more, or young",
                         table->path, table->header_line, curve->count);
    return AW_OK;
}

/* For which the material is loaded. A moving load is felt from about ten metres away. */
static double longest_time(const aw_model *model)
{
    double lowest = fmin(model->frequencies.from, model->frequencies.to);
    for (int i = 0; i < model->frequencies.list.count; i++)
        lowest = fmin(lowest, model->frequencies.list.items[i]);
    return aw_or(10 / model->speed, aw_or(model->time.duration, 1 / lowest));
}

/* From far below the run's lowest frequency to far above what it is likely to resolve. */
static aw_status sample_sigmoid(aw_pool *pool, const aw_model *model, const aw_material *m,
                                double unit, double shift, aw_curve *curve, aw_error *error)
{
    const __typeof__(m->dynamic_modulus) *c = &m->dynamic_modulus;
    if (!aw_given(c->delta + c->alpha + c->beta + c->gamma + unit) || c->block > 0)
        return REFUSE("", "dynamic_modulus takes a file, or else delta, alpha, beta, gamma and "
                          "their unit, such as psi or MPa; give one of those sets");
    if (c->alpha * c->gamma > 0)
        return REFUSE(".gamma", "this curve falls as the frequency rises; it is log|E*| = delta + "
                                "alpha/(1 + exp(beta + gamma log f)), so change the sign of gamma");
    double lowest = floor(log10(shift / longest_time(model))) - 4;
    for (int k = 0; k <= 40; k++) {
        double decade = lowest + k / 4.0;
        AW_APPEND(pool, *curve,
                  (aw_curve_point){
                      2 * M_PI * pow(10, decade),
                      unit * pow(10, c->delta + c->alpha / (1 + exp(c->beta + c->gamma * decade))),
                      NAN});
    }
    return AW_OK;
}

aw_status aw_dynamic_modulus_fit(aw_model *model, aw_material *m, aw_error *error)
{
    const aw_key *key = aw_keys_row(aw_keys_of_material(), "dynamic_modulus", AW_MAPPING);
    if (!aw_key_is_given(key, m))
        return AW_OK;
    const __typeof__(m->dynamic_modulus) *c = &m->dynamic_modulus;
    if (aw_given(m->prony.long_term) ||
        (c->file && aw_given(aw_or(aw_or(c->delta, c->alpha), aw_or(c->beta, c->gamma)))))
        return REFUSE("", "'%s' has two curves; keep one of prony, a file and a sigmoid", m->name);
    AW_SCRATCH(scratch);
    aw_curve curve = {0};
    double unit = NAN, shift = 1;
    aw_error cause;
    if (c->unit && aw_unit_factor(c->unit, "Pa", &unit, &cause) != AW_OK)
        return REFUSE(".unit", "%s", cause.message);
    AW_TRY(aw_wlf_shift(model, m, m->temperature, &shift, error));
    AW_TRY(c->file ? read_curve(&scratch, model, m, unit, &curve, error)
                   : sample_sigmoid(&scratch, model, m, unit, shift, &curve, error));
    AW_TRY(aw_curve_fit(model->pool, &curve, m, error));
    m->curve.hertz = (aw_range){m->curve.hertz.low / shift, m->curve.hertz.high / shift};
    if (!(m->curve.misfit < 0.5))
        return REFUSE("",
                      "no relaxing solid has this dynamic modulus, which must rise steadily with "
                      "the frequency; check the order of the columns, their units, and wlf");
    if (m->curve.misfit > 0.05)
        AW_TRY(AW_WARN(model, "loss-misfit",
                       "the dynamic modulus of '%s' can be fitted only within %s; check its points "
                       "for scatter, and wlf",
                       m->name, aw_percent(m->curve.misfit).text));
    double stiffest = 0;
    for (int i = 0; i < curve.count; i++)
        stiffest = fmax(stiffest, curve.items[i].modulus);
    if (m->density > 500 && (stiffest < 1e6 || stiffest > 5e11))
        AW_TRY(AW_WARN(
            model, "suspect-unit",
            "the dynamic modulus of '%s' reaches %s, far from any asphalt's; check its unit",
            m->name, aw_prefixed(stiffest, "Pa").text));
    aw_key_clear(key, m);
    return AW_OK;
}
