#include "study/pavement.h"

#include "study/handles.h"
#include "text/words.h"

#include <string.h>

typedef struct {
    aw_numbers x, y;
} places;

aw_status aw_pavement_layer(const aw_case *subject, const char *material, int *out, aw_error *error)
{
    *out = -1;
    for (int i = 0; aw_case_has(subject, aw_phrase_of("domain.layers.%d", i).text); i++) {
        const char *own =
            aw_case_get_text(subject, aw_phrase_of("domain.layers.%d.material", i).text);
        if (!own || !aw_same_word(own, material))
            continue;
        if (*out >= 0)
            return AW_REFUSE("design: two layers are of '%s'; give each a material of its own",
                             material);
        *out = i;
    }
    return AW_OK;
}

static json_t *list_of(aw_numbers values)
{
    json_t *list = json_array();
    for (int i = 0; i < values.count; i++)
        json_array_append_new(list, json_real(values.items[i]));
    return list;
}

static aw_phrase receiver_of(const aw_damage_law *law)
{
    return aw_phrase_of("%s#", law->name);
}

/* At those places; or, with NULL, wherever the strain is critical. */
static aw_status set_receivers(aw_case *subject, const aw_pavement *pavement, const places *at,
                               aw_error *error)
{
    AW_SCRATCH(scratch);
    json_t *list = json_array();
    const char *text = NULL;
    for (int c = 0; c < pavement->criteria->count; c++) {
        const aw_damage_law *law = &pavement->criteria->laws[c];
        if (!pavement->points[c])
            continue;
        json_t *own = json_pack("{s:s, s:s, s:s}", "name", receiver_of(law).text, "material",
                                law->material, "at", law->fatigue ? "bottom" : "top");
        json_object_update_new(
            own, at ? json_pack("{s:o, s:o}", "x", list_of(at[c].x), "y", list_of(at[c].y))
                    : json_pack("{s:s}", law->fatigue ? "largest" : "least",
                                law->fatigue ? "eh" : "ezz"));
        json_array_append_new(list, own);
    }
    AW_TRY(aw_json_text(&scratch, list, &text, error));
    return aw_case_set(subject, "receivers", text, error);
}

/* A place near the last is joined to it by a line, unless it is on another wheel's hill. */
static aw_status add_place(aw_pool *pool, places *known, double x, double y, aw_error *error)
{
    static const double spacing = 0.025, same = 0.006, same_hill = 0.25;
    double last[] = {known->x.count ? known->x.items[known->x.count - 1] : x,
                     known->y.count ? known->y.items[known->y.count - 1] : y},
           way = hypot(x - last[0], y - last[1]);
    int steps = way > same_hill || way == 0 ? 1 : (int)ceil(way / spacing);
    for (int k = 1; k <= steps; k++) {
        double at[] = {last[0] + (x - last[0]) * k / steps, last[1] + (y - last[1]) * k / steps},
               nearest = INFINITY;
        for (int i = 0; i < known->x.count; i++)
            nearest = fmin(nearest, hypot(at[0] - known->x.items[i], at[1] - known->y.items[i]));
        if (nearest > same) {
            AW_APPEND(pool, known->x, at[0]);
            AW_APPEND(pool, known->y, at[1]);
        }
    }
    return AW_OK;
}

/* Thicker layers spread a load as stiffer ones do, and so stand for every station. */
static aw_status scout(aw_pool *pool, aw_session *session, const aw_case *subject,
                       const aw_pavement *pavement, double scale, places *found, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_case *scaled = NULL;
    aw_result *result = NULL;
    AW_TRY(aw_owned_case(&scratch, subject, &scaled, error));
    AW_TRY(aw_case_set(scaled, "error_check", "false", error));
    AW_TRY(aw_case_set(scaled, "tolerance", "0.01", error));
    for (int i = 0; aw_case_has(subject, aw_phrase_of("domain.layers.%d.thickness", i).text); i++) {
        const aw_phrase key = aw_phrase_of("domain.layers.%d.thickness", i);
        double thickness = 0;
        AW_TRY(aw_case_get_number(subject, key.text, &thickness, error));
        AW_TRY(aw_case_set_number(scaled, key.text, scale * thickness, error));
    }
    AW_TRY(aw_run(session, scaled, NULL, &result, error));
    json_t *summary = json_loads(aw_result_summary(result), 0, NULL);
    aw_result_destroy(result);
    AW_TRY(aw_json_keep(&scratch, summary, error));
    for (int c = 0; c < pavement->criteria->count; c++) {
        const json_t *at = json_object_get(json_object_get(summary, "positions"),
                                           receiver_of(&pavement->criteria->laws[c]).text);
        if (at)
            AW_TRY(add_place(pool, &found[c], json_number_value(json_object_get(at, "x")),
                             json_number_value(json_object_get(at, "y")), error));
    }
    return AW_OK;
}

aw_status aw_pavement_create(aw_pool *pool, aw_session *session, aw_case *subject,
                             const aw_criteria *criteria, aw_texts keys, bool survey,
                             aw_texts *warnings, aw_pavement *out, aw_error *error)
{
    static const double scales[] = {0.3, 0.55, 1, 1.8, 3.3, 6};
    AW_SCRATCH(scratch);
    aw_plan *plan = NULL;
    places found[AW_MAX_CRITERIA] = {{{0}}};
    int layer = 0, heard = 0;
    *out = (aw_pavement){criteria};
    for (int c = 0; c < criteria->count; c++) {
        AW_TRY(aw_pavement_layer(subject, criteria->laws[c].material, &layer, error));
        heard += out->points[c] = layer >= 0;
    }
    if (!heard)
        return AW_OK;
    AW_TRY(set_receivers(subject, out, NULL, error));
    AW_TRY(aw_owned_plan(&scratch, session, subject, &plan, error));
    for (int i = 0; warnings && i < aw_plan_warning_count(plan); i++)
        AW_TRY(aw_texts_add(pool, warnings, error, "%s", aw_plan_warning(plan, i)));
    if (survey && !aw_case_has(subject, "speed")) {
        for (int k = 0; k < AW_COUNT(scales); k++)
            AW_TRY(scout(&scratch, session, subject, out, scales[k], found, error));
        AW_TRY(set_receivers(subject, out, found, error));
        for (int c = 0; c < criteria->count; c++)
            out->points[c] = found[c].x.count;
    }
    AW_TRY(aw_owned_trials(pool, session, subject, keys.count, keys.items, &out->trials[1], error));
    double tolerance = 0;
    AW_TRY(aw_case_get_number(subject, "tolerance", &tolerance, error));
    AW_TRY(aw_case_set_number(subject, "tolerance", 5 * tolerance, error));
    AW_TRY(aw_case_set(subject, "error_check", "false", error));
    return aw_owned_trials(pool, session, subject, keys.count, keys.items, &out->trials[0], error);
}

/* Each receiver has the columns eh and ezz. */
aw_status aw_pavement_strains(aw_pool *pool, const aw_pavement *pavement, const double *values,
                              bool checked, const aw_options *options, double *strains,
                              aw_result **out, aw_error *error)
{
    *out = NULL;
    if (pavement->trials[checked])
        AW_TRY(aw_owned_trial(pool, pavement->trials[checked], values, options, out, error));
    for (int c = 0, column = 0; c < pavement->criteria->count; c++) {
        strains[c] = pavement->points[c] ? 0 : NAN;
        for (int k = 0; k < pavement->points[c]; k++, column += 2)
            strains[c] = fmax(strains[c], pavement->criteria->laws[c].fatigue
                                              ? *aw_result_history(*out, column)
                                              : -*aw_result_history(*out, column + 1));
    }
    return AW_OK;
}
