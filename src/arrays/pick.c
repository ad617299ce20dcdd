/* aw_pick(): from the records of a line to curve.csv. */
#include "arrays/beam.h"
#include "arrays/branch.h"
#include "arrays/stored.h"
#include "base/buffer.h"
#include "base/file.h"
#include "base/limits.h"
#include "text/json.h"
#include "text/words.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { FEWEST_TRACES = 6 };

/* A unit at the end of the list holds for the values that have none. */
static aw_status read_list(aw_pool *pool, const char *option, const char *text, const char *unit,
                           int count, aw_numbers *out, aw_error *error)
{
    const char *comma = text ? strrchr(text, ',') : NULL,
               *last = comma ? comma + 1 + strspn(comma + 1, " 0123456789.") : "";
    for (const char *at = text; at && *at; at += strcspn(at, ","), at += *at == ',') {
        int length = (int)strcspn(at, ",");
        double value = NAN;
        if (aw_quantity_read(
                aw_phrase_of("%.*s %s", length, at,
                             (int)strspn(at, " 0123456789.") >= length && *last != 'e' ? last : "")
                    .text,
                unit, &value, NULL) != AW_OK ||
            !(value >= 0))
            return AW_REFUSE("%s has '%.*s'; give a value in %s that is not negative", option,
                             length, at, unit);
        AW_APPEND(pool, *out, value);
    }
    if (text && count && (out->count != count || (count == 2 && out->items[0] >= out->items[1])))
        return AW_REFUSE("%s is '%s'; give %s", option, text,
                         count == 2 ? "LOW,HIGH" : "one value");
    return AW_OK;
}

static int nearest_first(const void *left, const void *right)
{
    const aw_shot_trace *a = left, *b = right;
    return (a->offset > b->offset) - (a->offset < b->offset);
}

static aw_status place(aw_pool *pool, const aw_pick_options *how, const char *path, aw_shot *shot,
                       aw_error *error)
{
    aw_numbers offsets = {0}, first = {0}, spacing = {0}, interval = {0};
    if (!how->first != !how->spacing || (how->first && how->offsets))
        return AW_REFUSE("give either --offsets, or both --first and --spacing");
    AW_TRY(read_list(pool, "--offsets", how->offsets, "m", 0, &offsets, error));
    AW_TRY(read_list(pool, "--first", how->first, "m", 1, &first, error));
    AW_TRY(read_list(pool, "--spacing", how->spacing, "m", 1, &spacing, error));
    AW_TRY(read_list(pool, "--interval", how->interval, "s", 1, &interval, error));
    if (how->offsets && offsets.count != shot->traces.count)
        return AW_REFUSE("--offsets has %d values, and %s has %d traces; give one for each",
                         offsets.count, path, shot->traces.count);
    if (interval.count && !isnan(shot->interval) &&
        fabs(*interval.items / shot->interval - 1) > 1e-3)
        return AW_REFUSE("%s: its samples are %g s apart; remove --interval", path, shot->interval);
    shot->interval = interval.count ? *interval.items : shot->interval;
    if (!(shot->interval > 0))
        return AW_REFUSE("%s: the table has no column 'time'; give --interval, such as \"1 ms\"",
                         path);
    if (!(shot->start + shot->samples * shot->interval > 0))
        return AW_REFUSE("%s: the record ends before the blow, at time 0; correct its delay", path);
    for (int j = 0; j < offsets.count; j++)
        shot->traces.items[j].offset = offsets.items[j];
    for (int j = 0; j < shot->traces.count && first.count && spacing.count; j++)
        shot->traces.items[j].offset = *first.items + j * *spacing.items;
    return AW_OK;
}

static bool is_dead(const double *values, int samples)
{
    for (int i = 1; i < samples; i++)
        if (values[i] != values[0])
            return false;
    return true;
}

static aw_status read_record(aw_pool *pool, const char *path, aw_shot *shot, aw_array *line,
                             aw_error *error)
{
    struct stat facts;
    char *bytes = NULL;
    size_t size = 0;
    line->computed = stat(path, &facts) == 0 && S_ISDIR(facts.st_mode);
    if (line->computed)
        return aw_stored_line_read(pool, path, shot, &line->guided, error);
    AW_TRY(aw_file_read(pool, path, AW_MAX_TABLE_BYTES, &bytes, &size, error));
    return aw_shot_parse(pool, path, bytes, size, true, shot, error);
}

static aw_status load(aw_pool *pool, const aw_pick_options *how, const char *path, aw_array *line,
                      aw_texts *warnings, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_shot shot = {0};
    double *distances = NULL, *values = NULL;
    int alive = 0;
    AW_TRY(read_record(&scratch, path, &shot, line, error));
    AW_TRY(place(&scratch, how, path, &shot, error));
    aw_shot_trace *traces = shot.traces.items;
    bool known = true;
    for (int j = 0; j < shot.traces.count; j++) {
        known = known && isfinite(traces[j].offset);
        if (is_dead(traces[j].values, shot.samples))
            AW_TRY(aw_texts_add(pool, warnings, error, "trace %d is dead, and is left out, in %s",
                                j + 1, path));
        else
            traces[alive++] = traces[j];
    }
    if (alive < FEWEST_TRACES)
        return AW_REFUSE("%s: the record has %d live traces; give %d or more", path, alive,
                         FEWEST_TRACES);
    if (known)
        qsort(traces, (size_t)alive, sizeof *traces, nearest_first);
    if (!known || !(traces[alive - 1].offset > traces->offset))
        return AW_REFUSE("%s: the record does not say where its receivers stood; give --offsets, "
                         "or --first and --spacing",
                         path);
    AW_NEW(pool, distances, alive);
    AW_NEW(pool, values, (size_t)alive * shot.samples);
    for (int j = 0; j < alive; j++) {
        distances[j] = traces[j].offset;
        memcpy(values + (size_t)j * shot.samples, traces[j].values, shot.samples * sizeof *values);
    }
    *line = (aw_array){alive,     shot.samples, shot.start,   shot.interval,
                       distances, values,       line->guided, line->computed};
    int ringing = aw_array_ringing(line);
    return ringing ? aw_texts_add(pool, warnings, error,
                                  "waves still arrive on %d traces at the end, which makes the "
                                  "picks doubtful; record for longer than in %s",
                                  ringing, path)
                   : AW_OK;
}

/* The records' coherence, on a grid about the picks. */
static aw_status print_image(const aw_array *lines, int count, const aw_branch *branch,
                             aw_buffer *text, aw_error *error)
{
    enum { SIDE = 120 };
    const aw_picked *points = branch->points.items;
    aw_range speeds = {INFINITY, 0};
    double slownesses[SIDE], own[SIDE], highest = 1.3 * points[branch->points.count - 1].frequency;
    for (int i = 0; i < branch->points.count; i++)
        aw_range_include(&speeds, points[i].speed);
    for (int i = 0; i < SIDE; i++)
        slownesses[i] = 1 / (0.5 * speeds.low + (1.6 * speeds.high - 0.5 * speeds.low) * i / SIDE);
    aw_buffer_print(text, "frequency,phase_speed,coherence\n");
    for (int row = 1; row <= SIDE; row++) {
        double power[SIDE] = {0}, hertz = highest * row / SIDE;
        for (int s = 0; s < count; s++) {
            AW_TRY(aw_array_image(&lines[s], hertz, slownesses, SIDE, own, error));
            for (int i = 0; i < SIDE; i++)
                power[i] += own[i] * own[i] / count;
        }
        for (int i = 0; i < SIDE; i++)
            aw_buffer_print(text, "%.6g,%.6g,%.3f\n", hertz, 1 / slownesses[i], sqrt(power[i]));
    }
    return AW_OK;
}

static aw_status deliver(const aw_pick_options *how, const aw_array *lines, const aw_branch *branch,
                         const aw_texts *warnings, aw_folder *folder, aw_error *error)
{
    AW_SCRATCH(scratch);
    AW_BUFFER(curve);
    AW_BUFFER(image);
    const aw_texts records = {(const char **)how->records, how->record_count};
    const char *facts = NULL;
    aw_buffer_print(&curve, "frequency,phase_speed,low,high,coherence\n");
    for (int i = 0; i < branch->points.count; i++) {
        const aw_picked *p = &branch->points.items[i];
        aw_buffer_print(&curve, "%.6g,%.6g,%.6g,%.6g,%.3f\n", p->frequency, p->speed, p->low,
                        p->high, p->coherence);
    }
    AW_TRY(print_image(lines, how->record_count, branch, &image, error));
    if (curve.failed || image.failed)
        return AW_OUT_OF_MEMORY;
    AW_TRY(aw_json_text(&scratch,
                        json_pack("{s:s, s:o, s:[f, f], s:o}", "version", aw_version(), "records",
                                  aw_json_texts(&records), "wavelengths", branch->wavelengths.low,
                                  branch->wavelengths.high, "warnings", aw_json_texts(warnings)),
                        &facts, error));
    AW_TRY(aw_folder_put(folder, "curve.csv", curve.text, error));
    AW_TRY(aw_folder_put(folder, "image.csv", image.text, error));
    AW_TRY(aw_folder_put(folder, "pick.json", facts, error));
    return aw_folder_commit(folder, error);
}

static aw_status pick(const aw_pick_options *how, const aw_options *options, char **report,
                      aw_error *error)
{
    static const char *const files[] = {"curve.csv", "image.csv", "pick.json"};
    AW_SCRATCH(pool);
    aw_array *lines = NULL;
    aw_numbers speeds = {0}, hertz = {0};
    aw_texts warnings = {0};
    aw_branch branch = {0};
    aw_folder *folder = NULL;
    if (!how || how->record_count < 1)
        return AW_REFUSE("there is no record to pick; give its file");
    AW_TRY(read_list(&pool, "--speeds", how->speeds, "m/s", 2, &speeds, error));
    AW_TRY(read_list(&pool, "--frequencies", how->frequencies, "Hz", 2, &hertz, error));
    AW_NEW(&pool, lines, how->record_count);
    for (int i = 0; i < how->record_count; i++) {
        if (options->folder && aw_file_is_same(options->folder, how->records[i]))
            return AW_REFUSE("%s: the picks would replace this result; give another folder with -o",
                             options->folder);
        AW_TRY(load(&pool, how, how->records[i], &lines[i], &warnings, error));
    }
    for (int i = 0; i < warnings.count && options->note; i++)
        options->note(AW_WARNING, warnings.items[i], options->context);
    aw_status status = aw_branch_find(&pool, lines, how->record_count,
                                      speeds.count ? (aw_range){speeds.items[0], speeds.items[1]}
                                      : lines->computed ? (aw_range){0, INFINITY}
                                                        : (aw_range){30, 4000},
                                      hertz.count ? (aw_range){hertz.items[0], hertz.items[1]}
                                                  : (aw_range){0, INFINITY},
                                      &branch, error);
    if (status == AW_BAD_INPUT && error)
        return AW_REFUSE("%s: %s", *how->records, error->message);
    AW_TRY(status);
    if (options->folder) {
        AW_TRY(aw_folder_open(options->folder, AW_COUNT(files), files, &folder, error));
        status = deliver(how, lines, &branch, &warnings, folder, error);
        aw_folder_destroy(folder);
        AW_TRY(status);
    }
    const aw_picked *low = branch.points.items, *high = low + branch.points.count - 1;
    if (report)
        *report = strdup(aw_phrase_of("%d picks, from %.4g m/s at %.3g Hz to %.4g m/s at %.3g Hz\n",
                                      branch.points.count, low->speed, low->frequency, high->speed,
                                      high->frequency)
                             .text);
    return report && !*report ? AW_OUT_OF_MEMORY : AW_OK;
}

aw_status aw_pick(aw_session *session, const aw_pick_options *how, const aw_options *options,
                  char **report, aw_error *error)
{
    bool stranded = false;
    if (report)
        *report = NULL;
    aw_status status = aw_session_rank(session)
                           ? AW_OK
                           : pick(how, options ? options : &(aw_options){0}, report, error);
    return aw_session_agree(session, status, INFINITY, &stranded, error);
}
