#include "plan/sizing.h"

#include "base/limits.h"

aw_status aw_marks_settle(aw_pool *pool, aw_numbers *marks, aw_range extent, aw_error *error)
{
    aw_numbers kept = {0};
    double apart = 1e-9 * (extent.high - extent.low);
    aw_numbers_sort(marks);
    AW_APPEND(pool, kept, extent.low);
    for (int i = 0; i < marks->count; i++)
        if (marks->items[i] > kept.items[kept.count - 1] + apart &&
            marks->items[i] < extent.high - apart)
            AW_APPEND(pool, kept, marks->items[i]);
    AW_APPEND(pool, kept, extent.high);
    *marks = kept;
    return AW_OK;
}

static double size_at(const aw_sizing *sizing, double x)
{
    double size = INFINITY;
    for (int i = 0; i < sizing->demands.count; i++) {
        const aw_demand *d = &sizing->demands.items[i];
        double distance = x < d->span.low    ? d->span.low - x
                          : x > d->span.high ? x - d->span.high
                                             : 0;
        double own = d->size + d->growth * distance;
        size = own < size ? own : size;
    }
    return size;
}

/* Moves *x towards `end` until ∫dx/size reaches `wanted`, and returns the integral. */
static double walk(const aw_sizing *sizing, double *x, double end, double wanted)
{
    double done = 0;
    while (*x < end && done < wanted) {
        double size = size_at(sizing, *x + fmin(size_at(sizing, *x) / 16, (end - *x) / 2));
        double part = fmin(fmin(0.125, wanted - done), (end - *x) / size);
        done = part == wanted - done ? wanted : done + part;
        *x = part == (end - *x) / size ? end : *x + part * size;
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
    *lines = (aw_numbers){0};
    AW_APPEND(pool, *lines, sizing->marks.items[0]);
    for (int i = 0; i + 1 < sizing->marks.count; i++) {
        double total = 0, x = sizing->marks.items[i], end = sizing->marks.items[i + 1];
        int count = (int)count_between(sizing, i, AW_MAX_GRID_LINES, &total);
        for (int k = 1; k < count; k++) {
            walk(sizing, &x, end, total / count);
            AW_APPEND(pool, *lines, aw_rounded(x, 12));
        }
        AW_APPEND(pool, *lines, end);
    }
    return AW_OK;
}
