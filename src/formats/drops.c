#include "formats/drops.h"

#include "base/limits.h"
#include "text/numbers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

aw_status aw_drops_add(aw_drops *drops, aw_drop drop, aw_error *error)
{
    if (drops->list.count == AW_MAX_DROPS)
        return AW_REFUSE("%s:%d: this passes the limit of %d drops; split the file", drops->path,
                         drop.line, AW_MAX_DROPS);
    double *values = NULL;
    bool *aside = NULL;
    AW_NEW(&drops->pool, values, 2 * drop.sensors);
    AW_NEW(&drops->pool, aside, drop.sensors);
    for (int k = 0; k < drop.sensors; k++) {
        values[k] = drop.deflections[k];
        values[drop.sensors + k] = drop.offsets ? fabs(drop.offsets[k]) : NAN;
        aside[k] = drop.offsets && drop.offsets[k] < 0;
    }
    drop.aside = aside;
    drop.deflections = values;
    drop.offsets = values + drop.sensors;
    AW_APPEND(&drops->pool, drops->list, drop);
    return AW_OK;
}

double aw_drops_number(const aw_row *row, int column)
{
    aw_phrase copy = aw_phrase_of("%s", column < 0 ? "" : aw_row_cell(row, column));
    char *comma = strchr(copy.text, ',');
    if (comma)
        *comma = '.';
    double value = NAN;
    const char *end = aw_scan_number(copy.text, &value);
    return end && !*end && fabs(value) < 1e15 ? value : NAN;
}

aw_status aw_drops_history(const aw_drops *drops, int block, const aw_drop_history **out,
                           aw_error *error)
{
    int count = drops->histories.count;
    if (!count)
        return AW_REFUSE("%s:1: this file holds peaks, and no histories; fit it with axiwave "
                         "backcalculate, or have the deflectometer store histories",
                         drops->path);
    if (block < 0 || block > count || (!block && count > 1))
        return AW_REFUSE("%s:%d: the file has %d %s; choose one with `block`, from 1 to %d",
                         drops->path, drops->histories.items->line, count,
                         count > 1 ? "histories" : "history", count);
    *out = &drops->histories.items[block ? block - 1 : 0];
    return AW_OK;
}

void aw_drops_destroy(aw_drops *drops)
{
    if (drops)
        aw_pool_clear(&drops->pool);
    free(drops);
}

const aw_drop *aw_drops_at(const aw_drops *drops, int index)
{
    return index >= 0 && index < drops->list.count ? &drops->list.items[index] : NULL;
}

const char *aw_drops_warning(const aw_drops *drops, int index)
{
    return index >= 0 && index < drops->warnings.count ? drops->warnings.items[index] : NULL;
}

void aw_drop_history_orient(aw_drop_history *history)
{
    double *samples = history->samples.items, along = 0;
    for (int i = 0; i < history->samples.count; i += history->width)
        along += samples[i + 1] * samples[i + 2];
    if (along < 0)
        for (int i = 0; i < history->samples.count; i++)
            samples[i] = i % history->width < 2 ? samples[i] : 0 - samples[i];
}

aw_drop aw_drop_unknown(void)
{
    return (aw_drop){.force = NAN,
                     .radius = NAN,
                     .temperature = NAN,
                     .surface_temperature = NAN,
                     .air_temperature = NAN,
                     .pulse = NAN};
}

/* A haversine's impulse is half its peak times its duration. The pulse ends where the force has all
 * but gone, which leaves the mass's later bounces out. */
static double pulse_of(const aw_drop_history *history)
{
    static const double gone = 0.01;
    const double *samples = history->samples.items;
    int width = history->width, count = history->samples.count, top = 0;
    for (int i = 0; i < count; i += width)
        top = fabs(samples[i + 1]) > fabs(samples[top + 1]) ? i : top;
    double sum = 1;
    for (int way = -width; way <= width; way += 2 * width)
        for (int i = top + way; i >= 0 && i < count && samples[i + 1] / samples[top + 1] > gone;
             i += way)
            sum += samples[i + 1] / samples[top + 1];
    return sum > 2 ? 2 * sum * (samples[width] - samples[0]) : NAN;
}

void aw_drops_time_pulses(aw_drops *drops)
{
    int next = 0; /* both lists are in the file's order */
    for (const aw_drop_history *h = drops->histories.items;
         h < drops->histories.items + drops->histories.count; h++)
        for (int i = next; i < drops->list.count; i++)
            if (drops->list.items[i].number == h->drop &&
                strcmp(drops->list.items[i].station, h->station) == 0) {
                drops->list.items[i].pulse = pulse_of(h);
                next = i + 1;
                break;
            }
}
