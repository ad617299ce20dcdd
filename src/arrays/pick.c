/* aw_pick(): from the records of a line to curve.csv. */
#include "arrays/branch.h"
#include "base/buffer.h"
#include "base/file.h"
#include "base/limits.h"
#include "text/words.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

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

static void warn(const aw_options *options, aw_phrase text)
{
    if (options->note)
        options->note(AW_WARNING, text.text, options->context);
}

static aw_status load(aw_pool *pool, const aw_pick_options *how, const aw_options *options,
                      const char *path, aw_shot *shot, aw_error *error)
{
    char *bytes = NULL;
    size_t size = 0;
    int alive = 0, ringing = 0;
    AW_TRY(aw_file_read(pool, path, AW_MAX_TABLE_BYTES, &bytes, &size, error));
    AW_TRY(aw_shot_parse(pool, path, bytes, size, true, shot, error));
    AW_TRY(place(pool, how, path, shot, error));
    aw_shot_trace *traces = shot->traces.items;
    bool known = true;
    for (int j = 0; j < shot->traces.count; j++) {
        aw_range whole = {INFINITY, -INFINITY}, late = whole;
        for (int i = 0; i < shot->samples; i++) {
            aw_range_include(&whole, traces[j].values[i]);
            aw_range_include(i > 0.95 * shot->samples ? &late : &whole, traces[j].values[i]);
        }
        known = known && isfinite(traces[j].offset);
        ringing += late.high - late.low > 0.5 * (whole.high - whole.low);
        if (whole.high > whole.low)
            traces[alive++] = traces[j];
        else
            warn(options, aw_phrase_of("trace %d is dead, and is left out, in %s", j + 1, path));
    }
    shot->traces.count = alive;
    if (alive < FEWEST_TRACES)
        return AW_REFUSE("%s: the record has %d live traces; give %d or more", path, alive,
                         FEWEST_TRACES);
    if (known)
        qsort(traces, (size_t)alive, sizeof *traces, nearest_first);
    if (!known || !(traces[alive - 1].offset > traces->offset))
        return AW_REFUSE("%s: the record does not say where its receivers stood; give --offsets, "
                         "or --first and --spacing",
                         path);
    if (ringing)
        warn(options, aw_phrase_of("waves still arrive on %d traces at the end, which makes the "
                                   "picks doubtful; record for longer than in %s",
                                   ringing, path));
    return AW_OK;
}

static aw_status deliver(const char *path, aw_branch branch, aw_error *error)
{
    AW_BUFFER(text);
    aw_folder *folder = NULL;
    aw_buffer_print(&text, "frequency,phase_speed,low,high,coherence\n");
    for (int i = branch.count - 1; i >= 0; i--) {
        const aw_picked *p = &branch.items[i];
        aw_buffer_print(&text, "%.6g,%.6g,%.6g,%.6g,%.3f\n", p->frequency, p->speed, p->low,
                        p->high, p->coherence);
    }
    AW_TRY(text.failed ? AW_OUT_OF_MEMORY
                       : aw_folder_open(path, 1, (const char *[]){"curve.csv"}, &folder, error));
    aw_status status = aw_folder_put(folder, "curve.csv", text.text, error);
    status = status == AW_OK ? aw_folder_commit(folder, error) : status;
    aw_folder_destroy(folder);
    return status;
}

static aw_status pick(const aw_pick_options *how, const aw_options *options, char **report,
                      aw_error *error)
{
    AW_SCRATCH(pool);
    aw_shot *shots = NULL;
    aw_numbers speeds = {0}, hertz = {0};
    aw_branch branch = {0};
    if (!how || how->record_count < 1)
        return AW_REFUSE("there is no record to pick; give its file");
    AW_TRY(read_list(&pool, "--speeds", how->speeds, "m/s", 2, &speeds, error));
    AW_TRY(read_list(&pool, "--frequencies", how->frequencies, "Hz", 2, &hertz, error));
    AW_NEW(&pool, shots, how->record_count);
    for (int i = 0; i < how->record_count; i++)
        AW_TRY(load(&pool, how, options, how->records[i], &shots[i], error));
    AW_TRY(aw_branch_find(
        &pool, shots, how->record_count,
        speeds.count ? (aw_range){speeds.items[0], speeds.items[1]} : (aw_range){30, 4000},
        hertz.count ? (aw_range){hertz.items[0], hertz.items[1]} : (aw_range){0, INFINITY}, &branch,
        error));
    if (!branch.count)
        return AW_REFUSE("%s: no clear wave runs along the line; check the offsets and their "
                         "order, or widen --speeds and --frequencies",
                         *how->records);
    if (options->folder)
        AW_TRY(deliver(options->folder, branch, error));
    const aw_picked *low = &branch.items[branch.count - 1], *high = branch.items;
    if (report)
        *report = strdup(aw_phrase_of("%d picks, from %.4g m/s at %.3g Hz to %.4g m/s at %.3g Hz\n",
                                      branch.count, low->speed, low->frequency, high->speed,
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
