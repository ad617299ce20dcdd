#include "study/conditions.h"

#include "study/handles.h"
#include "study/settings.h"
#include "text/numbers.h"
#include "text/words.h"

#include <string.h>

#define SAY(list, ...) AW_TRY(aw_texts_add(pool, &conditions->list, error, __VA_ARGS__))

aw_status aw_conditions_find(aw_pool *pool, aw_case *base, const aw_backcalculate_options *how,
                             aw_conditions *out, aw_error *error)
{
    json_t *materials = NULL;
    *out = (aw_conditions){.has_own = true,
                           .thermometer = how->temperature ? how->temperature : "asphalt"};
    AW_TRY(aw_owned_json(pool, base, "materials", &materials, error));
    for (void *at = json_object_iter(materials); at && !aw_same_word(out->thermometer, "none");
         at = json_object_iter_next(materials, at)) {
        const aw_phrase key = aw_phrase_of("materials.%s.temperature", json_object_iter_key(at));
        const char *reference = aw_case_get_text(
            base, aw_phrase_of("materials.%s.wlf.reference", json_object_iter_key(at)).text);
        if (!reference)
            continue;
        AW_TRY(aw_texts_add(pool, &out->shifted, error, "%s", key.text));
        out->has_own = out->has_own && aw_case_has(base, key.text);
        if (!aw_case_has(base, key.text))
            AW_TRY(aw_case_set(base, key.text, aw_phrase_of("%s", reference).text, error));
    }
    return AW_OK;
}

/* Whether a key is free, or the data's own columns set it. */
static bool is_taken(const aw_basin_fitter *fitter, const aw_drop *drop, const char *key)
{
    bool taken = false;
    for (int j = 0; j < fitter->count; j++)
        taken = taken || aw_same_word(fitter->keys[j].key, key);
    for (int k = 0; k < drop->settings; k++)
        taken = taken || aw_same_word(drop->keys[k], key);
    return taken;
}

static aw_status settle_temperatures(aw_pool *pool, aw_basins basins, const aw_basin_fitter *fitter,
                                     aw_conditions *conditions, aw_error *error)
{
    aw_texts all = conditions->shifted;
    int missing = 0;
    conditions->shifted = (aw_texts){0};
    for (int k = 0; k < all.count; k++)
        if (!is_taken(fitter, basins.items->drop, all.items[k])) {
            AW_APPEND(pool, conditions->shifted, all.items[k]);
            SAY(notes, "%s is each station's %s temperature, to which its wlf shifts that material",
                all.items[k], conditions->thermometer);
        }
    for (aw_basin *b = basins.items; b < basins.items + basins.count && conditions->shifted.count;
         b++)
        if (isnan(b->temperature)) {
            missing++;
            if (conditions->has_own)
                AW_TRY(aw_pool_print(pool, &b->flags, error,
                                     "%s%sit has no %s temperature, so the case's own is used",
                                     b->flags, *b->flags ? "; " : "", conditions->thermometer));
        }
    if (missing)
        SAY(warnings,
            "%d of %d basins have no %s temperature; choose another with --temperature, or use the "
            "case's own with --temperature none",
            missing, basins.count, conditions->thermometer);
    return AW_OK;
}

static aw_status read_pulses(aw_pool *pool, const char *text, double out[2], aw_error *error)
{
    aw_texts ends;
    AW_TRY(aw_split_list(pool, text, &ends, error));
    const char *unit = ends.count == 2 ? aw_scan_number(ends.items[1], NULL) : NULL;
    for (int k = 0; k < 2 && unit; k++) {
        const char *rest = aw_scan_number(ends.items[k], NULL);
        if (aw_quantity_read(aw_phrase_of("%s%s", ends.items[k], rest && !*rest ? unit : "").text,
                             "s", &out[k], NULL) != AW_OK)
            unit = NULL;
    }
    if (!unit || !(0 < out[0] && out[0] <= out[1] && out[1] <= 1))
        return AW_REFUSE(
            "--pulse is '%s'; give the shortest and the longest duration, as in \"25,35 ms\"",
            text);
    return AW_OK;
}

static aw_status settle_pulses(aw_pool *pool, const aw_case *base, const char *range,
                               aw_basins basins, aw_basin_fitter *fitter, aw_conditions *conditions,
                               aw_error *error)
{
    static const double usual = 0.15;
    double own = NAN;
    int timed = 0;
    if (aw_case_has(base, AW_PULSE_KEY) && !is_taken(fitter, basins.items->drop, AW_PULSE_KEY))
        AW_TRY(aw_case_get_number(base, AW_PULSE_KEY, &own, error));
    if (range && isnan(own))
        return AW_REFUSE(
            "--pulse is the range of %s, which this case does not give, or fits; remove --pulse",
            AW_PULSE_KEY);
    fitter->pulses[0] = own * (1 - usual);
    fitter->pulses[1] = own * (1 + usual);
    if (range)
        AW_TRY(read_pulses(pool, range, fitter->pulses, error));
    if (own < fitter->pulses[0] * (1 - 1e-9) || own > fitter->pulses[1] * (1 + 1e-9))
        return AW_REFUSE("--pulse %s does not hold the case's own pulse of %s; change %s", range,
                         aw_prefixed(own, "s").text, AW_PULSE_KEY);
    for (aw_basin *b = basins.items; b < basins.items + basins.count; b++) {
        b->pulse = isnan(own) || range || !(b->pulse > 0) ? NAN : b->pulse;
        timed += !isnan(b->pulse);
    }
    if (timed)
        SAY(notes, "%d of %d basins take the duration of their pulse from the file", timed,
            basins.count);
    if (timed < basins.count && !isnan(own))
        SAY(notes, "%s ranges cover pulses from %s to %s; where you know better, give --pulse",
            timed ? "the others'" : "the", aw_prefixed(fitter->pulses[0], "s").text,
            aw_prefixed(fitter->pulses[1], "s").text);
    return AW_OK;
}

aw_status aw_conditions_settle(aw_pool *pool, const aw_case *base,
                               const aw_backcalculate_options *how, aw_basins basins,
                               aw_basin_fitter *fitter, aw_conditions *conditions, aw_error *error)
{
    const char *flag = how->flag_above ? how->flag_above : "10%";
    if (aw_quantity_read(flag, "1", &fitter->flag_above, NULL) != AW_OK ||
        !(fitter->flag_above > 0 && fitter->flag_above < 1))
        return AW_REFUSE("--flag-above is '%s'; give a misfit such as 5%% or 0.05", flag);
    AW_TRY(settle_temperatures(pool, basins, fitter, conditions, error));
    return settle_pulses(pool, base, how->pulse, basins, fitter, conditions, error);
}

aw_status aw_conditions_apply(const aw_conditions *conditions, const aw_basin *basin,
                              aw_case *subject, aw_error *error)
{
    if (conditions->shifted.count && isnan(basin->temperature) && !conditions->has_own)
        return AW_REFUSE("it has no %s temperature, and nor has the case; choose another with "
                         "--temperature, or give %s",
                         conditions->thermometer, *conditions->shifted.items);
    for (int k = 0; k < conditions->shifted.count && !isnan(basin->temperature); k++)
        AW_TRY(aw_case_set(subject, conditions->shifted.items[k],
                           aw_phrase_of("%s degC", aw_exact(basin->temperature).text).text, error));
    return AW_OK;
}
