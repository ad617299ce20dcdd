#include "plan/sizing.h"

#include "base/limits.h"
#include "text/numbers.h"

#include <assert.h>
#include <math.h>

aw_status aw_marks_settle(aw_pool *pool, aw_numbers *marks, aw_range extent, aw_error *error)
{
    aw_numbers kept = {0};
    aw_numbers_sort(marks);
    AW_APPEND(pool, kept, extent.low);
    for (int i = 0; i < marks->count; i++)
        if (marks->items[i] > extent.low && marks->items[i] < extent.high &&
            aw_are_apart(marks->items[i], kept.items[kept.count - 1]) &&
            aw_are_apart(marks->items[i], extent.high))
            AW_APPEND(pool, kept, marks->items[i]);
    AW_APPEND(pool, kept, extent.high);
    *marks = kept;
    return AW_OK;
}

static double distance_to(aw_range span, double x)
{
    return x < span.low ? span.low - x : x > span.high ? x - span.high : 0;
}

static double size_at(const aw_sizing *sizing, double x)
{
    double size = INFINITY, faded = 1 + sizing->fading * distance_to(sizing->fresh, x);
    for (int i = 0; i < sizing->demands.count; i++) {
        const aw_demand *d = &sizing->demands.items[i];
        double distance = distance_to(d->span, x);
        double own = d->size * (d->fades ? faded : 1) + d->growth * distance;
        own += d->horizon > 0 && distance > d->horizon ? 0.7 * (distance - d->horizon) : 0;
        size = own < size ? own : size;
    }
    assert(size > 0);
    return size;
}

/* Moves *x towards `end` until ∫dx/size reaches `wanted`, and returns the integral. */
static double walk(const aw_sizing *sizing, double *x, double end, double wanted)
{
    double done = 0, way = end > *x ? 1 : -1;
    while (way * (end - *x) > 0 && done < wanted) {
        double left = fabs(end - *x);
        double size = size_at(sizing, *x + way * fmin(size_at(sizing, *x) / 16, left / 2));
        double part = fmin(fmin(0.125, wanted - done), left / size);
        done = part == wanted - done ? wanted : done + part;
        *x = part == left / size ? end : *x + way * part * size;
    }
    return done;
}

/* The number of elements between mark i and the next, and in *total the integral that it rounds. */
static double count_between(const aw_sizing *sizing, int i, double most, double *total)
{
    double start = sizing->marks.items[i], x = start, end = sizing->marks.items[i + 1];
    *total = walk(sizing, &x, end, most);
    if (x < end)
        return most * fmin((end - start) / (x - start), 1e12) + 1;
    return fmax(ceil(*total - sizing->slack), 1);
}

double aw_sizing_count(const aw_sizing *sizing)
{
    double count = 0, total = 0;
    for (int i = 0; i + 1 < sizing->marks.count; i++)
        count += count_between(sizing, i, fmax(AW_MAX_GRID_LINES - count, 10), &total);
    return count;
}

aw_status aw_sizing_lines(aw_pool *pool, const aw_sizing *sizing, aw_numbers *lines,
                          aw_error *error)
{
    assert(sizing->marks.count >= 2);
    *lines = (aw_numbers){0};
    AW_APPEND(pool, *lines, sizing->marks.items[0]);
    for (int i = 0; i + 1 < sizing->marks.count; i++) {
        double total = 0;
        int count = (int)count_between(sizing, i, AW_MAX_GRID_LINES, &total);
        bool down = i == 0 && sizing->open[0], up = i + 2 == sizing->marks.count && sizing->open[1];
        double x = sizing->marks.items[i + down], end = sizing->marks.items[i + !down];
        for (int k = count; k > 1; k--) {
            /* The last two elements share what is left over. */
            total -= walk(sizing, &x, end, down != up && k > 2 ? 1 : total / k);
            AW_APPEND(pool, *lines, aw_rounded(x, 12));
        }
        AW_APPEND(pool, *lines, sizing->marks.items[i + 1]);
    }
    aw_numbers_sort(lines);
    return AW_OK;
}
