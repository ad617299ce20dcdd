#include "study/criteria.h"

#include "text/words.h"

#include <math.h>

#define PSI 6894.757293168361

/* As Huang gives them: see docs/references.md. */
static const aw_damage_law named[] = {
    {"asphalt-institute-fatigue", NULL, true, 0.0796, 3.291, 0.854, PSI},
    {"asphalt-institute-rutting", NULL, false, 1.365e-9, 4.477, 0, PSI},
    {"shell-fatigue", NULL, true, 0.0685, 5.671, 2.363, PSI},
    {"shell-rutting", NULL, false, 6.15e-7, 4, 0, PSI}};

static aw_status read_text(aw_pool *pool, const aw_case *subject, const char *key, const char **out,
                           aw_error *error)
{
    const char *text = aw_case_get_text(subject, key);
    *out = NULL;
    return text ? aw_pool_print(pool, out, error, "%s", text) : AW_OK;
}

#define KEY(part) aw_phrase_of("design.criteria.%d." part, index).text

static aw_status read_own_law(const aw_case *subject, int index, aw_damage_law *out,
                              aw_error *error)
{
    const char *unit = aw_case_get_text(subject, KEY("law.unit"));
    *out = (aw_damage_law){
        .fatigue = aw_same_word(aw_case_get_text(subject, KEY("law.type")), "fatigue"), .unit = 1};
    AW_TRY(aw_case_get_number(subject, KEY("law.k1"), &out->k1, error));
    AW_TRY(aw_case_get_number(subject, KEY("law.k2"), &out->k2, error));
    AW_TRY(aw_case_get_number(subject, KEY("law.k3"), &out->k3, error));
    out->k3 = isnan(out->k3) ? 0 : out->k3;
    return unit ? aw_quantity_read(aw_phrase_of("1 %s", unit).text, "Pa", &out->unit, error)
                : AW_OK;
}

static aw_status read_law(aw_pool *pool, const aw_case *subject, int index, aw_damage_law *out,
                          aw_error *error)
{
    const char *name = aw_case_get_text(subject, KEY("law"));
    for (int k = 0; k < AW_COUNT(named) && name; k++)
        *out = aw_same_word(named[k].name, name) ? named[k] : *out;
    if (!name)
        AW_TRY(read_own_law(subject, index, out, error));
    AW_TRY(read_text(pool, subject, KEY("name"), &out->name, error));
    AW_TRY(read_text(pool, subject, KEY("material"), &out->material, error));
    AW_TRY(aw_case_get_number(subject, KEY("modulus"), &out->modulus, error));
    if (out->k3 == 0 || !isnan(out->modulus))
        return AW_OK;
    AW_TRY(aw_pool_print(pool, &out->key, error, "materials.%s.young", out->material));
    AW_TRY(aw_case_get_number(subject, out->key, &out->modulus, error));
    if (isnan(out->modulus))
        return AW_REFUSE(
            "design.criteria.%d: the law of '%s' needs one modulus, and '%s' has no young; give "
            "the "
            "criterion its own modulus, at the wheel's speed and the design's temperature",
            index, out->name, out->material);
    return AW_OK;
}

aw_status aw_criteria_read(aw_pool *pool, const aw_case *subject, aw_criteria *out, aw_error *error)
{
    static const double usual_slope = -0.0195, freezing = 273.15;
    *out = (aw_criteria){0};
    for (int index = 0; index < AW_MAX_CRITERIA && aw_case_has(subject, KEY("name")); index++)
        AW_TRY(read_law(pool, subject, index, &out->laws[out->count++], error));
    const struct {
        const char *key;
        double *value;
    } numbers[] = {{"design.passes", &out->passes},
                   {"design.passes_per_year", &out->per_year},
                   {"design.thickness.from", &out->thickness.from},
                   {"design.thickness.to", &out->thickness.to},
                   {"design.temperature.at", &out->temperature.celsius},
                   {"design.temperature.slope", &out->temperature.slope}};
    for (int k = 0; k < AW_COUNT(numbers); k++)
        AW_TRY(aw_case_get_number(subject, numbers[k].key, numbers[k].value, error));
    out->temperature.celsius -= freezing;
    out->temperature.slope = isnan(out->temperature.slope) ? usual_slope : out->temperature.slope;
    AW_TRY(read_text(pool, subject, "design.thickness.material", &out->thickness.material, error));
    return read_text(pool, subject, "design.temperature.material", &out->temperature.material,
                     error);
}

double aw_damage_law_passes(const aw_damage_law *law, double strain, double modulus)
{
    return strain > 0 ? law->k1 * pow(strain, -law->k2) *
                            (law->k3 != 0 ? pow(modulus / law->unit, -law->k3) : 1)
                      : INFINITY;
}
