#include "case/plausible.h"

#include "text/numbers.h"
#include "text/units.h"

#include <string.h>

typedef struct {
    const char *si;
    aw_range possible; /* of a value with a unit */
    aw_range usual;    /* of a bare one, which may have lost its unit */
    aw_range typical;  /* of what it should come to in the unit that is suggested */
    const char *units[6];
} quantity;

static const quantity
    densities = {"kg/m3",
                 {8, 25000},
                 {500, 25000},
                 {700, 8500},
                 {"g/cm3", "kN/m3", "pcf", "ppg", "kg/m3"}},
    gas_densities = {"kg/m3", {0.01, 25000}, {0.01, 25000}, {0.1, 8500}, {"kg/m3"}},
    moduli = {"Pa", {1e3, 2e12}, {1e6, 2e12}, {5e6, 3e11}, {"MPa", "GPa", "kPa", "psi", "ksi"}},
    speeds = {"m/s", {1, 2e4}, {12, 13000}, {40, 9000}, {"km/s", "ft/s", "m/s"}},
    lengths = {"m", {0, INFINITY}, {0, INFINITY}, {0, INFINITY}, {"mm", "cm", "in"}};

static bool is_within(aw_range range, double value)
{
    return value >= range.low && value <= range.high;
}

/* What follows the number of a key's value: "" if it is bare, and NULL if it is no number. */
static const char *unit_in(const aw_node *node, double *number)
{
    const char *rest = node && node->kind == AW_SCALAR ? aw_scan_number(node->text, number) : NULL;
    return rest ? rest + strspn(rest, " ") : NULL;
}

static bool has_units(const aw_node *node)
{
    const char *unit = unit_in(node, NULL);
    bool found = unit && *unit && *unit != '%' && aw_is_unit(unit);
    if (node)
        for (int k = 0; k < node->children.count; k++)
            found = found || has_units(node->children.items[k]);
    return found;
}

static bool is_bare(const aw_model *model, const char *key)
{
    const char *unit = unit_in(aw_node_find(model->root, key), NULL);
    return unit && !*unit;
}

/* How far the loads and the receivers reach, in any direction. */
static double span_of(const aw_model *model)
{
    double span = 0;
    for (int i = 0; i < model->views.count; i++)
        span = fmax(span, hypot(model->views.items[i].at.r, model->views.items[i].at.z));
    for (int i = 0; i < model->loads.count; i++) {
        const aw_load *load = &model->loads.items[i];
        span = fmax(span, hypot(aw_or(aw_load_span(load).high, 0), aw_or(load->z, 0)));
    }
    return span;
}

/* The top speed of any material, or more. */
static double fastest_of(const aw_model *model)
{
    double fastest = 0;
    for (int m = 0; m < model->materials.count; m++) {
        const aw_medium *medium = &model->materials.items[m].medium;
        if (!model->materials.items[m].unused)
            fastest = fmax(fastest, sqrt(fmax(medium->c11, medium->c33) / medium->density));
    }
    return fastest;
}

/* A scaled model has no units, and speeds near 1 that carry its waves across it. */
static bool is_in_real_units(const aw_model *model)
{
    const aw_material *first = &model->materials.items[0];
    return fastest_of(model) > 100 || has_units(aw_node_child(model->root, "materials")) ||
           (first->density > 8 && fastest_of(model) * model->time.duration < 0.1 * span_of(model));
}

static aw_status suggest(aw_model *model, const char *key, const quantity *kind, double value,
                         const char *fault, aw_error *error)
{
    double number = 0;
    const aw_node *node = aw_node_find(model->root, key);
    const char *unit = unit_in(node, &number);
    if (!unit)
        return AW_OK;
    aw_phrase capital = aw_phrase_of("%s M%s", aw_exact(number).text, unit + (*unit != '\0')),
              likely = {""};
    double other = 0;
    if (*unit == 'm' && !aw_quantity_read(capital.text, kind->si, &other, NULL) && other != value &&
        is_within(kind->possible, other))
        return AW_REFUSE_AT(model, key, "%s is %s, which is %g %s, as a small m is milli; write %s",
                            key, node->text, value, kind->si, capital.text);
    for (const char *const *name = kind->units; *name; name++)
        if (!aw_quantity_read(AW_KEY("%.15g %s", number, *name), kind->si, &other, NULL) &&
            is_within(kind->typical, other))
            likely = aw_phrase_of("%s%s%s", likely.text, *likely.text ? " or " : "", *name);
    if (*unit)
        return AW_WARN(model, "suspect-unit", "%s is %s, which is %s; check the number%s%s", key,
                       node->text, fault, *likely.text ? ", or whether its unit should be " : "",
                       likely.text);
    return AW_WARN(model, "suspect-unit",
                   "%s is %s, which is read as %g %s, %s; %s%s%s, and if it is right, write %s",
                   key, node->text, value, kind->si, fault,
                   *likely.text ? "if it is in " : "check its unit", likely.text,
                   *likely.text ? ", write that unit" : "", kind->si);
}

static aw_status check_material(aw_model *model, const aw_material *m, aw_error *error)
{
    bool gas = m->medium.fluid && m->medium.c11 < 600 * 600 * m->density;
    const struct {
        const char *name;
        const quantity *kind;
        double value;
    } keys[] = {{"density", gas ? &gas_densities : &densities, m->density},
                {"young", &moduli, m->young},
                {"shear", &moduli, m->shear},
                {"bulk", &moduli, m->bulk},
                {"c11", &moduli, m->c11},
                {"c33", &moduli, m->c33},
                {"c44", &moduli, m->c44},
                {"c66", &moduli, m->c66},
                {"c13", &moduli, m->c13 != 0 ? fabs(m->c13) : NAN},
                {"cp", &speeds, m->cp},
                {"cs", &speeds, m->cs},
                {"prony.terms.0.modulus", &moduli,
                 m->prony.terms.count && m->medium.c11 < moduli.usual.low
                     ? fabs(m->prony.terms.items[0].modulus)
                     : NAN},
                {"prony.long_term", &moduli,
                 m->prony.long_term > 0 && m->prony.long_term < 1e4 ? m->prony.long_term : NAN}};
    for (int k = 0; k < AW_COUNT(keys); k++) {
        aw_phrase key = aw_phrase_of("materials.%s.%s", m->name, keys[k].name);
        if (aw_given(keys[k].value) &&
            !is_within(is_bare(model, key.text) ? keys[k].kind->usual : keys[k].kind->possible,
                       keys[k].value))
            AW_TRY(suggest(model, key.text, keys[k].kind, keys[k].value, "far from any ground's",
                           error));
    }
    return AW_OK;
}

/* Lengths can be anything, so they are judged beside each other. */
static aw_status check_lengths(aw_model *model, aw_error *error)
{
    double span = span_of(model), nearest = INFINITY;
    quantity within = lengths;
    within.typical = (aw_range){0.01 * span, 3 * span};
    /* Beside thicknesses that have a unit, one without is more suspect. */
    double most = (has_units(aw_node_find(model->root, "domain.layers")) ? 3 : 30) * span;
    if (model->stations.count)
        for (int i = 0; i + 1 < model->domain.layers.count; i++) {
            aw_phrase key = aw_phrase_of("domain.layers.%d.thickness", i);
            double thickness = model->domain.layers.items[i].thickness;
            if (span > 0 && thickness > most && is_bare(model, key.text))
                AW_TRY(suggest(model, key.text, &within, thickness,
                               "far beyond the loads and the receivers", error));
        }
    within.typical = (aw_range){0.02, 5};
    if (model->domain.layers.count > 1)
        for (int i = 0; i < model->loads.count; i++) {
            aw_phrase key = aw_phrase_of("loads.%d.radius", i);
            double radius = model->loads.items[i].radius;
            if (radius > 5 && radius > 30 * model->domain.layers.items[0].thickness &&
                is_bare(model, key.text))
                AW_TRY(suggest(model, key.text, &within, radius,
                               "far wider than the top layer is thick", error));
        }
    const aw_load *load = &model->loads.items[0];
    for (int i = 0; i < model->views.count; i++) {
        double offset = fabs(model->views.items[i].at.r - aw_or(load->centre, 0));
        nearest = offset > aw_or(load->radius, 0) ? fmin(nearest, offset) : nearest;
    }
    if (isfinite(nearest) && model->stations.count > 2 &&
        nearest > fastest_of(model) * model->time.duration &&
        !has_units(aw_node_child(model->root, "receivers")))
        return AW_WARN(model, "suspect-unit",
                       "no wave reaches a receiver beside the load within the run, as the nearest "
                       "is %g m away; if their places are in mm, write that unit",
                       nearest);
    return AW_OK;
}

static aw_status check_duration(aw_model *model, aw_error *error)
{
    const aw_signal *signal = &model->loads.items[0].signal.shape;
    double pulse = aw_or(signal->duration, 1 / signal->frequency), duration = model->time.duration;
    const quantity times = {"s", {0, INFINITY}, {0, INFINITY}, {pulse, 300 * pulse}, {"ms", "us"}};
    if (duration > 900 * pulse && duration >= 1 && is_bare(model, "time.duration") &&
        duration * fastest_of(model) > 1000 * span_of(model))
        return suggest(model, "time.duration", &times, duration, "far longer than the pulse",
                       error);
    return AW_OK;
}

aw_status aw_check_plausible(aw_model *model, aw_error *error)
{
    /* A case that gives its grid or its accuracy was written out by a run, and has lost its units.
     */
    if (model->mesh.lines[0].count || aw_given(model->integration.accuracy) ||
        !is_in_real_units(model))
        return AW_OK;
    for (int m = 0; m < model->materials.count; m++)
        AW_TRY(check_material(model, &model->materials.items[m], error));
    AW_TRY(check_lengths(model, error));
    return check_duration(model, error);
}
