#include "study/survey_basins.h"

#include "study/settings.h"
#include "text/numbers.h"
#include "text/words.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const aw_backcalculate_options *how;
    const char *thermometer;
    aw_numbers offsets;
    AW_LIST(int) sensors; /* from 0 */
} choices;

/* A number without a unit has that of the next one that has one. */
static aw_status read_offsets(aw_pool *pool, const char *text, aw_numbers *out, aw_error *error)
{
    aw_texts items;
    AW_TRY(aw_split_list(pool, text, &items, error));
    AW_NEW(pool, out->items, items.count);
    out->count = items.count;
    const char *unit = "";
    for (int k = items.count - 1; k >= 0; k--) {
        const char *rest = aw_scan_number(items.items[k], NULL);
        aw_error cause;
        bool bare = rest && !*rest;
        unit = rest && !bare ? rest : unit;
        if (aw_quantity_read(aw_phrase_of("%s%s", items.items[k], bare ? unit : "").text, "m",
                             &out->items[k], &cause) != AW_OK)
            return AW_REFUSE("--offsets: %s", cause.message);
        if (!*unit && fabs(out->items[k]) > 10)
            return AW_REFUSE("--offsets: %s would be in metres; end the list with its unit, as in "
                             "\"0,200,300 mm\"",
                             items.items[k]);
    }
    return AW_OK;
}

static aw_status read_sensors(aw_pool *pool, const char *text, choices *out, aw_error *error)
{
    aw_texts items;
    AW_TRY(aw_split_list(pool, text, &items, error));
    for (int k = 0; k < items.count; k++) {
        char *end = NULL;
        long first = strtol(items.items[k], &end, 10),
             last = *end == '-' ? strtol(end + 1, &end, 10) : first;
        if (*end || first < 1 || last < first || last > AW_MAX_SENSORS)
            return AW_REFUSE(
                "--sensors: '%s' is no sensor; count them from 1, as in 1,2,3 or 1-5,9",
                items.items[k]);
        for (; first <= last; first++)
            AW_APPEND(pool, out->sensors, (int)first - 1);
    }
    return AW_OK;
}

static aw_status place_sensors(const choices *c, aw_basin *basin, aw_error *error)
{
    const aw_drop *drop = basin->drop;
    bool all = c->offsets.count == drop->sensors;
    int count = 0;
    if (c->offsets.count && !all && c->offsets.count != c->sensors.count)
        return AW_REFUSE("%s:%d: this drop has %d sensors, and --offsets gives %d; give one for "
                         "each, or for each of --sensors",
                         c->how->data, drop->line, drop->sensors, c->offsets.count);
    for (int k = 0; k < drop->sensors; k++) {
        basin->offsets[k] =
            all ? c->offsets.items[k] : (drop->aside[k] ? -1 : 1) * drop->offsets[k];
        basin->used[k] = !c->sensors.count;
    }
    for (int i = 0; i < c->sensors.count; i++) {
        int k = c->sensors.items[i];
        if (k >= drop->sensors)
            return AW_REFUSE("%s:%d: --sensors names sensor %d, and this drop has %d; remove it",
                             c->how->data, drop->line, k + 1, drop->sensors);
        basin->used[k] = true;
        basin->offsets[k] = c->offsets.count && !all ? c->offsets.items[i] : basin->offsets[k];
    }
    for (int k = 0; k < drop->sensors; k++) {
        basin->aside[k] = basin->offsets[k] < 0;
        basin->offsets[k] = fabs(basin->offsets[k]);
    }
    for (int k = 0; k < drop->sensors; count += basin->used[k++])
        if (basin->used[k] && isnan(basin->offsets[k]))
            return AW_REFUSE("%s:%d: the file does not give the offset of sensor %d; give those of "
                             "all %d, as in --offsets \"0,8,12,18,24 in\"",
                             c->how->data, drop->line, k + 1, drop->sensors);
    if (count < c->how->free_count)
        return AW_REFUSE(
            "%s:%d: %d sensors cannot determine %d free keys; free fewer, or fit more sensors",
            c->how->data, drop->line, count, c->how->free_count);
    return AW_OK;
}

/* The drops from `first` to `last`, as one. A sensor that looks dead or wild in any is left out. */
static aw_status add_basin(aw_pool *pool, const choices *c, const aw_drops *drops, int first,
                           int last, aw_basins *out, aw_error *error)
{
    const aw_drop *own = aw_drops_at(drops, last);
    aw_basin basin = {own, .sensors = own->sensors, .flags = ""};
    int count = last - first + 1;
    AW_TRY(place_sensors(c, &basin, error));
    for (int i = first; i <= last; i++) {
        const aw_drop *drop = aw_drops_at(drops, i);
        aw_basin one = basin;
        basin.force += drop->force / count;
        basin.temperature += (aw_same_word(c->thermometer, "surface") ? drop->surface_temperature
                              : aw_same_word(c->thermometer, "air")   ? drop->air_temperature
                                                                      : drop->temperature) /
                             count;
        basin.pulse += drop->pulse / count;
        for (int k = 0; k < basin.sensors; k++) {
            one.measured[k] = k < drop->sensors ? drop->deflections[k] : NAN;
            basin.measured[k] += one.measured[k] / count;
        }
        AW_TRY(aw_basin_inspect(pool, &one, error));
        memcpy(basin.used, one.used, sizeof basin.used);
        if (!strstr(basin.flags, one.flags))
            AW_TRY(aw_pool_print(pool, &basin.flags, error, "%s%s%s", basin.flags,
                                 *basin.flags ? "; " : "", one.flags));
    }
    AW_APPEND(pool, *out, basin);
    return AW_OK;
}

aw_status aw_survey_basins(aw_pool *pool, const aw_drops *drops,
                           const aw_backcalculate_options *how, aw_basins *out, aw_error *error)
{
    const char *which = how->drops ? how->drops : "last";
    bool mean = aw_same_word(which, "mean"), all = aw_same_word(which, "all");
    choices c = {how, how->temperature ? how->temperature : "asphalt"};
    if (!aw_same_word(c.thermometer, "asphalt") && !aw_same_word(c.thermometer, "surface") &&
        !aw_same_word(c.thermometer, "air") && !aw_same_word(c.thermometer, "none"))
        return AW_REFUSE("--temperature is '%s'; use asphalt, surface, air or none", c.thermometer);
    if (!mean && !all && !aw_same_word(which, "last"))
        return AW_REFUSE("--drops is '%s'; use last, mean or all", which);
    if (how->offsets)
        AW_TRY(read_offsets(pool, how->offsets, &c.offsets, error));
    if (how->sensors)
        AW_TRY(read_sensors(pool, how->sensors, &c, error));
    *out = (aw_basins){0};
    for (int i = 0, first = 0; aw_drops_at(drops, i); i++) {
        const aw_drop *next = aw_drops_at(drops, i + 1);
        if (!all && next && next->place == aw_drops_at(drops, i)->place)
            continue;
        AW_TRY(add_basin(pool, &c, drops, mean ? first : i, i, out, error));
        out->items[out->count - 1].mean = mean;
        first = i + 1;
    }
    return out->count ? AW_OK
                      : AW_REFUSE("%s:1: the file has histories, and no peaks; use axiwave fit",
                                  how->data);
}
