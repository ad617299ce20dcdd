#include "study/design_table.h"

#include "base/file.h"
#include "study/handles.h"
#include "study/sections.h"
#include "text/csv.h"
#include "text/numbers.h"

#include <string.h>

static bool is_found(const aw_life *life)
{
    return life->state == AW_LIFE_FOUND || life->state == AW_LIFE_KEPT;
}

static const char *message_of(const aw_life *life)
{
    return life->state == AW_LIFE_NOT_RUN ? "its worker died" : life->message;
}

static double passes_of(const aw_life *life)
{
    return is_found(life) && life->governs >= 0 ? life->passes[life->governs] : NAN;
}

static const char *status_of(const aw_road_station *station, const aw_life *life)
{
    return !is_found(life) ? "failed" : *station->message || *life->message ? "flagged" : "ok";
}

static void print_row(const aw_criteria *criteria, const aw_road_station *station,
                      const aw_life *life, aw_buffer *text)
{
    double gap = is_found(life) ? 0 : NAN;
    aw_buffer_cell(text, station->name);
    for (int c = 0; c < criteria->count; c++) {
        aw_buffer_next_number(text, life->strains[c] + gap);
        aw_buffer_next_number(text, life->passes[c] + gap);
    }
    aw_buffer_print(text, ",");
    aw_buffer_cell(text, isnan(passes_of(life)) ? "" : criteria->laws[life->governs].name);
    aw_buffer_next_number(text, passes_of(life));
    aw_buffer_next_number(text, life->low + gap);
    if (!isnan(criteria->per_year))
        aw_buffer_next_number(text, passes_of(life) / criteria->per_year);
    aw_buffer_next_number(text, isinf(life->thickness) ? NAN : life->thickness + gap);
    aw_buffer_print(text, ",%s,", status_of(station, life));
    aw_error joined;
    aw_say(&joined, "%s%s%s", station->message, *station->message && *message_of(life) ? "; " : "",
           message_of(life));
    aw_buffer_cell(text, joined.message);
    aw_buffer_next_number(text, life->error + gap);
    aw_buffer_print(text, "\n");
}

static aw_status stage_survey(const aw_design_outcome *design, aw_folder *folder, aw_error *error)
{
    static const char *const copied[] = {"stations.csv", "basins.csv", "survey.json"};
    static const double served = 0.85;
    AW_SCRATCH(scratch);
    AW_BUFFER(sections);
    const aw_road *road = &design->designer->road;
    int count = road->stations.count;
    double *values = NULL;
    AW_NEW(&scratch, values, 2 * count);
    for (int i = 0; i < count; i++) {
        values[i] = passes_of(&design->lives[i]);
        values[count + i] = is_found(&design->lives[i]) ? design->lives[i].thickness : NAN;
    }
    const aw_section_column more[] = {{"passes", values, 1 - served},
                                      {"thickness", values + count, served}};
    AW_TRY(aw_sections_print(road, more, AW_COUNT(more), &sections, error));
    AW_TRY(aw_folder_put(folder, "sections.csv", sections.text, error));
    for (int k = 0; k < AW_COUNT(copied); k++) {
        const char *path = NULL;
        char *text = NULL;
        size_t size = 0;
        AW_TRY(aw_pool_print(&scratch, &path, error, "%s/%s", design->survey, copied[k]));
        AW_TRY(aw_file_read(&scratch, path, AW_MAX_SURVEY_BYTES, &text, &size, error));
        AW_TRY(aw_folder_put(folder, copied[k], text, error));
    }
    return AW_OK;
}

static aw_status stage_facts(const aw_design_outcome *design, aw_folder *folder, aw_error *error)
{
    AW_SCRATCH(scratch);
    const aw_criteria *criteria = &design->designer->criteria;
    const char *text = NULL;
    json_t *given = NULL;
    AW_TRY(aw_owned_json(&scratch, design->subject, "", &given, error));
    json_t *laws = json_array();
    for (const aw_damage_law *law = criteria->laws; law < criteria->laws + criteria->count; law++)
        json_array_append_new(laws, json_pack("{s:s, s:s, s:s, s:f, s:f, s:f, s:f}", "name",
                                              law->name, "material", law->material, "type",
                                              law->fatigue ? "fatigue" : "rutting", "k1", law->k1,
                                              "k2", law->k2, "k3", law->k3, "unit", law->unit));
    AW_TRY(aw_json_text(
        &scratch,
        json_pack("{s:s, s:O, s:o, s:o, s:o, s:s?, s:o, s:b, s:o, s:o}", "version", aw_version(),
                  "given", given, "criteria", laws, "passes", aw_json_number(criteria->passes),
                  "passes_per_year", aw_json_number(criteria->per_year), "material",
                  criteria->thickness.material, "thickest", aw_json_number(criteria->thickness.to),
                  "overlay", design->designer->overlay, "notes", aw_json_texts(&design->notes),
                  "warnings", aw_json_texts(&design->warnings)),
        &text, error));
    return aw_folder_put(folder, "design.json", text, error);
}

aw_status aw_design_stage(const aw_design_outcome *design, aw_folder *folder, aw_error *error)
{
    AW_BUFFER(text);
    const aw_designer *d = design->designer;
    aw_buffer_print(&text, "station");
    for (int k = 0; k < 2 * d->criteria.count; k++) {
        aw_buffer_print(&text, ",");
        aw_buffer_cell(
            &text,
            aw_phrase_of("%s.%s", d->criteria.laws[k / 2].name, k % 2 ? "passes" : "strain").text);
    }
    aw_buffer_print(&text, ",governs,passes,passes.low,%sthickness,status,message,error\n",
                    isnan(d->criteria.per_year) ? "" : "years,");
    for (int i = 0; i < d->road.stations.count; i++)
        print_row(&d->criteria, &d->road.stations.items[i], &design->lives[i], &text);
    AW_TRY(text.failed ? AW_OUT_OF_MEMORY : aw_folder_put(folder, "design.csv", text.text, error));
    AW_TRY(stage_facts(design, folder, error));
    return design->survey ? stage_survey(design, folder, error) : AW_OK;
}

static aw_phrase thickness_text(double thickness)
{
    return isinf(thickness) ? aw_phrase_of("more than the thickest")
                            : aw_phrase_of("%.4g mm", 1e3 * thickness);
}

static void report_one(const aw_designer *d, const aw_life *life, aw_buffer *text)
{
    const aw_criteria *criteria = &d->criteria;
    aw_buffer_print(text, "%-24s%-16s%s\n", "criterion", "strain", "passes");
    for (int c = 0; c < criteria->count; c++)
        if (!isnan(life->strains[c])) {
            aw_buffer_column(text, criteria->laws[c].name, 22);
            aw_buffer_column(text, aw_prefixed(life->strains[c], "m/m").text, 14);
            aw_buffer_print(text, "%.3g%s\n", life->passes[c],
                            c == life->governs ? ", which governs" : "");
        }
    if (!isnan(criteria->per_year + passes_of(life)))
        aw_buffer_print(text, "\nas it stands, it lasts %.3g years\n",
                        passes_of(life) / criteria->per_year);
    if (criteria->thickness.material)
        aw_buffer_print(text, "for %.3g passes, the least %s%s is %s\n", criteria->passes,
                        d->overlay ? "overlay" : "thickness of ",
                        d->overlay ? "" : criteria->thickness.material,
                        thickness_text(life->thickness).text);
    aw_buffer_print(text, "%s%s", life->message, *life->message ? "\n" : "");
}

static aw_status report_road(const aw_design_outcome *design, aw_buffer *text, aw_error *error)
{
    AW_SCRATCH(scratch);
    const aw_road *road = &design->designer->road;
    aw_numbers passes = {0}, thicknesses = {0};
    int kept = 0, flagged = 0;
    for (int i = 0; i < road->stations.count; i++) {
        const aw_life *life = &design->lives[i];
        kept += life->state == AW_LIFE_KEPT;
        flagged += strcmp(status_of(&road->stations.items[i], life), "flagged") == 0;
        if (is_found(life)) {
            AW_APPEND(&scratch, passes, passes_of(life));
            AW_APPEND(&scratch, thicknesses, life->thickness);
        }
    }
    int found = passes.count;
    aw_buffer_print(text, "%d stations: %d solved, %d already there, %d failed; %d flagged\n",
                    road->stations.count, found - kept, kept, road->stations.count - found,
                    flagged);
    aw_numbers_sort(&passes);
    aw_numbers_sort(&thicknesses);
    if (passes.items && !isnan(*passes.items))
        aw_buffer_print(
            text, "as the road stands, it bears from %.3g to %.3g passes, with a median of %.3g\n",
            *passes.items, passes.items[found - 1], passes.items[found / 2]);
    if (thicknesses.items && !isnan(*thicknesses.items))
        aw_buffer_print(
            text, "it needs from %s to %s, with a median of %s; sections.csv has each stretch's\n",
            thickness_text(*thicknesses.items).text,
            thickness_text(thicknesses.items[found - 1]).text,
            thickness_text(thicknesses.items[found / 2]).text);
    return AW_OK;
}

aw_status aw_design_report(const aw_design_outcome *design, aw_buffer *text, aw_error *error)
{
    const aw_road *road = &design->designer->road;
    if (design->survey)
        AW_TRY(report_road(design, text, error));
    else if (is_found(design->lives))
        report_one(design->designer, design->lives, text);
    for (int i = 0; i < road->stations.count; i++)
        if (!is_found(&design->lives[i]) && design->lives[i].state != AW_LIFE_UNFITTED)
            return AW_FAIL("the design failed%s%s: %s", design->survey ? ", first at station " : "",
                           road->stations.items[i].name, message_of(&design->lives[i]));
    return AW_OK;
}
