#include "study/survey_table.h"

#include "study/handles.h"
#include "study/sections.h"
#include "text/csv.h"
#include "text/numbers.h"

#include <math.h>
#include <string.h>

static bool has_failed(const aw_basin_outcome *outcome)
{
    return outcome->state != AW_BASIN_SOLVED && outcome->state != AW_BASIN_KEPT;
}

static const char *message_of(const aw_basin_outcome *outcome)
{
    return outcome->state == AW_BASIN_NOT_RUN ? "its worker died" : outcome->message;
}

static void print_place(const aw_basin *basin, aw_buffer *text)
{
    aw_buffer_cell(text, basin->drop->station);
    aw_buffer_print(text, basin->mean ? ",mean" : ",%d", basin->drop->number);
}

static void print_station(const aw_survey_outcome *survey, int index,
                          const aw_road_station *station, aw_buffer *text)
{
    const aw_basin *basin = &survey->basins.items[index];
    const aw_basin_outcome *outcome = &survey->outcomes[index];
    double indices[AW_INDICES], gap = has_failed(outcome) ? NAN : 0;
    print_place(basin, text);
    aw_buffer_next_number(text, basin->force);
    aw_buffer_next_number(text, basin->temperature);
    for (int j = 0; j < survey->count; j++) {
        aw_buffer_next_number(text, outcome->keys[j].value + gap);
        aw_buffer_next_number(text, outcome->keys[j].low + gap);
        aw_buffer_next_number(text, outcome->keys[j].high + gap);
    }
    aw_buffer_next_number(text, outcome->misfit + gap);
    aw_basin_indices(basin, indices);
    for (int k = 0; k < AW_INDICES; k++)
        aw_buffer_next_number(text, indices[k]);
    aw_buffer_print(text, ",%s,", station->status);
    aw_buffer_cell(text, station->message);
    aw_buffer_next_number(text, outcome->error + gap);
    aw_buffer_print(text, "\n");
}

static void print_sensors(const aw_survey_outcome *survey, int index, aw_buffer *text)
{
    const aw_basin *basin = &survey->basins.items[index];
    const aw_basin_outcome *outcome = &survey->outcomes[index];
    for (int k = 0; k < basin->sensors; k++) {
        aw_buffer_print(text, "%d,", index + 1);
        print_place(basin, text);
        aw_buffer_print(text, ",%d", k + 1);
        aw_buffer_next_number(text, basin->offsets[k]);
        aw_buffer_next_number(text, basin->measured[k]);
        aw_buffer_next_number(text, has_failed(outcome) ? NAN : outcome->fitted[k]);
        aw_buffer_print(text, "\n");
    }
}

static aw_status make_road(aw_pool *pool, const aw_survey_outcome *survey, aw_road *out,
                           aw_error *error)
{
    const aw_drop *first = survey->basins.items->drop;
    *out = (aw_road){survey->count, .settings = {(const char **)first->keys, first->settings}};
    memcpy(out->keys, survey->keys, survey->count * sizeof *out->keys);
    for (int i = 0; i < survey->basins.count; i++) {
        const aw_basin *basin = &survey->basins.items[i];
        const aw_basin_outcome *outcome = &survey->outcomes[i];
        const char *message = message_of(outcome);
        aw_road_station own = {basin->drop->station,
                               has_failed(outcome)         ? "failed"
                               : *basin->flags || *message ? "flagged"
                                                           : "ok",
                               .temperature = basin->temperature, .covariance = outcome->covariance,
                               .settings = basin->drop->values};
        AW_TRY(aw_pool_print(pool, &own.message, error, "%s%s%s", basin->flags,
                             *basin->flags && *message ? "; " : "", message));
        for (int j = 0; j < survey->count; j++)
            own.values[j] = has_failed(outcome) ? NAN : outcome->keys[j].value;
        AW_APPEND(pool, out->stations, own);
    }
    return AW_OK;
}

static aw_status stage_road(const aw_survey_outcome *survey, const aw_road *road, aw_folder *folder,
                            aw_error *error)
{
    AW_SCRATCH(scratch);
    AW_BUFFER(sections);
    const aw_backcalculate_options *how = survey->how;
    const char *text = NULL, *slash = strrchr(how->data, '/');
    json_t *given = NULL;
    AW_TRY(aw_sections_print(road, NULL, 0, &sections, error));
    AW_TRY(aw_folder_put(folder, "sections.csv", sections.text, error));
    AW_TRY(aw_owned_json(&scratch, survey->subject, "", &given, error));
    json_t *all =
        json_pack("{s:s, s:O, s:o, s:o, s:s, s:s, s:o, s:o}", "version", aw_version(), "given",
                  given, "data", aw_json_string(slash ? slash + 1 : how->data), "free",
                  aw_json_texts(&(aw_texts){(const char **)how->free, how->free_count}), "drops",
                  how->drops ? how->drops : "last", "temperature", survey->conditions->thermometer,
                  "notes", aw_json_texts(&survey->conditions->notes), "warnings",
                  aw_json_texts(&survey->conditions->warnings));
    aw_road_write(road, all);
    AW_TRY(aw_json_text(&scratch, all, &text, error));
    return aw_folder_put(folder, "survey.json", text, error);
}

aw_status aw_survey_stage(const aw_survey_outcome *survey, aw_folder *folder, aw_error *error)
{
    static const char *const endings[] = {"", ".low", ".high"};
    AW_BUFFER(stations);
    AW_BUFFER(basins);
    AW_SCRATCH(scratch);
    aw_road road;
    AW_TRY(make_road(&scratch, survey, &road, error));
    AW_TRY(stage_road(survey, &road, folder, error));
    aw_buffer_print(&stations, "station,drop,force,temperature");
    for (int j = 0; j < 3 * survey->count; j++) {
        aw_buffer_print(&stations, ",");
        aw_buffer_cell(&stations,
                       aw_phrase_of("%s%s", survey->keys[j / 3].key, endings[j % 3]).text);
    }
    aw_buffer_print(&stations, ",misfit,SCI,BDI,BCI,AREA,status,message,error\n");
    aw_buffer_print(&basins, "row,station,drop,sensor,offset,measured,fitted\n");
    for (int i = 0; i < survey->basins.count; i++) {
        print_station(survey, i, &road.stations.items[i], &stations);
        print_sensors(survey, i, &basins);
    }
    if (stations.failed || basins.failed)
        return AW_OUT_OF_MEMORY;
    AW_TRY(aw_folder_put(folder, "basins.csv", basins.text, error));
    return aw_folder_put(folder, "stations.csv", stations.text, error);
}

/* The least, the median and the greatest of key j or, with -1, of the misfit. */
static aw_status spread_of(const aw_survey_outcome *survey, int j, double out[3], aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_numbers values = {0};
    for (const aw_basin_outcome *o = survey->outcomes; o < survey->outcomes + survey->basins.count;
         o++)
        if (!has_failed(o))
            AW_APPEND(&scratch, values, j < 0 ? o->misfit : o->keys[j].value);
    aw_numbers_sort(&values);
    if (values.items)
        for (int k = 0; k < 3; k++)
            out[k] = (values.items[k * (values.count - 1) / 2] +
                      values.items[(k * (values.count - 1) + 1) / 2]) /
                     2;
    return AW_OK;
}

static void print_spread(const aw_free_key *key, const double spread[3], aw_buffer *text)
{
    aw_buffer_column(text, key->key, 35);
    for (int k = 0; k < 3; k++) /* programs read these, in SI */
        aw_buffer_print(text, fabs(spread[k]) < 1e4 ? "%-12.4g " : "%-12.0f ",
                        aw_rounded(spread[k], 4));
    aw_buffer_print(text, "%s\n", aw_free_key_text(key, spread[1]).text);
}

aw_status aw_survey_report(const aw_survey_outcome *survey, aw_buffer *text, aw_error *error)
{
    int count = survey->basins.count, failed = 0, kept = 0, flagged = 0, first = 0;
    for (int i = 0; i < count; i++) {
        const aw_basin_outcome *outcome = &survey->outcomes[i];
        first = failed ? first : i;
        kept += outcome->state == AW_BASIN_KEPT;
        flagged += !has_failed(outcome) && (*outcome->message || *survey->basins.items[i].flags);
        if (has_failed(outcome) && ++failed <= 20)
            aw_buffer_print(text, "station %s failed: %s\n", survey->basins.items[i].drop->station,
                            message_of(outcome));
    }
    aw_buffer_print(text, "%d basins: %d solved, %d already there, %d failed; %d flagged\n", count,
                    count - failed - kept, kept, failed, flagged);
    for (int j = -1; j < survey->count && failed < count; j++) {
        double spread[3] = {0};
        AW_TRY(spread_of(survey, j, spread, error));
        if (j < 0)
            aw_buffer_print(text,
                            "the median misfit is %s, and the worst %s\n\n%-36s "
                            "%-12s %-12s %-12s %s\n",
                            aw_percent(spread[1]).text, aw_percent(spread[2]).text, "key", "least",
                            "median", "greatest", "about");
        else
            print_spread(&survey->keys[j], spread, text);
    }
    if (failed)
        return AW_FAIL("%d of %d basins failed; the first is at station %s: %s", failed, count,
                       survey->basins.items[first].drop->station,
                       message_of(&survey->outcomes[first]));
    return AW_OK;
}
