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
