#include "output/resampler.h"

#include "base/lanes.h"
#include "base/lapack.h"
#include "element/basis.h"

#include <assert.h>
#include <math.h>
#include <string.h>

enum { STENCIL = 4 };

static int stencil_size(const aw_resampler *r)
{
    if (r->timeline.warp.stencil)
        return r->timeline.warp.stencil;
    return r->timeline.steps + 1 < STENCIL ? r->timeline.steps + 1 : STENCIL;
}

/* The same, whatever the length of the run. */
static int span(const aw_resampler *r)
{
    return r->timeline.warp.stencil ? r->timeline.warp.stencil : STENCIL;
}

/* A row's time in steps. Time 0 is taken as the state of rest, unless the run is static. */
static double place_of(const aw_resampler *r, int row)
{
    return r->times[row] > 0 ? (r->times[row] + r->timeline.lead) / r->timeline.step
                             : r->timeline.still;
}

static int first_step(const aw_resampler *r, int row)
{
    if (r->timeline.warp.stencil) /* before the first step all is at rest */
        return (int)place_of(r, row) + r->timeline.warp.ahead + 1 - r->timeline.warp.stencil;
    double first = floor(place_of(r, row) + 1e-7) - 1;
    return (int)fmax(fmin(first, r->timeline.steps + 1 - stencil_size(r)), 0);
}

static double weight_of(const aw_resampler *r, int row, int step)
{
    static const double nodes[STENCIL] = {0, 1, 2, 3};
    int first = first_step(r, row), size = stencil_size(r);
    double x = place_of(r, row) - first, value[STENCIL], slope[STENCIL];
    if (step < first || step >= first + size || (r->open && r->times[row] <= 0))
        return 0;
    if (r->open) {
        double *weights = r->weights + (size_t)(row % r->open) * size;
        if (r->weighed[row % r->open] != row + 1)
            aw_warp_weights(&r->warp, place_of(r, row), first, weights);
        r->weighed[row % r->open] = row + 1;
        return weights[step - first];
    }
    aw_lagrange(nodes, size, fabs(x - round(x)) < 1e-7 ? round(x) : x, value, slope);
    return value[step - first];
}

static int most_open_rows(const aw_resampler *r)
{
    int most = 0;
    for (int last = 0, oldest = 0; last < r->count; last++) {
        while (first_step(r, oldest) + span(r) <= first_step(r, last))
            oldest++;
        most = last - oldest + 1 > most ? last - oldest + 1 : most;
    }
    return most;
}

aw_status aw_resampler_create(aw_pool *pool, aw_timeline timeline, const double *times, int count,
                              size_t width, bool streaming, aw_resampler *out, aw_error *error)
{
    AW_TRY(aw_lapack_load(error));
    for (int row = 1; row < count; row++)
        assert(times[row] >= times[row - 1]);
    *out = (aw_resampler){
        .timeline = timeline, .times = times, .count = count, .width = width, .slots = count};
    if (streaming && !timeline.corrected)
        out->slots = most_open_rows(out);
    AW_NEW(pool, out->rows, (size_t)out->slots * width);
    if (timeline.warp.stencil && count) {
        out->open = most_open_rows(out);
        AW_NEW(pool, out->weights, (size_t)out->open * timeline.warp.stencil);
        AW_NEW(pool, out->weighed, out->open);
        return aw_warp_create(pool, &timeline, &out->warp, error);
    }
    if (!timeline.corrected || !count)
        return AW_OK;
    out->block = count >= 16 ? 16 : count >= 4 ? 4 : 1;
    AW_NEW(pool, out->sums, (size_t)out->block * width);
    AW_NEW(pool, out->weights, (size_t)out->block * count);
    return aw_laguerre_create(pool, times, count, &timeline, &out->functions, error);
}

/* The first row that is not complete before this step. */
static int first_open_row(const aw_resampler *r, int step)
{
    int low = 0, high = r->count;
    while (low < high) {
        int middle = (low + high) / 2;
        if (first_step(r, middle) + span(r) <= step)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool aw_resampler_wants(const aw_resampler *r, int step)
{
    if (r->timeline.corrected)
        return r->count > 0;
    for (int row = first_open_row(r, step); row < r->count && first_step(r, row) <= step; row++)
        if (weight_of(r, row, step) != 0)
            return true;
    return false;
}

AW_INLINE void add_multiple(size_t count, double weight, const double *restrict x,
                            double *restrict y)
{
    for (size_t i = 0; i < count; i++)
        y[i] += weight * x[i];
}

/* A row that lies far ahead takes nothing from the steps so far. */
static bool is_ahead(const aw_resampler *r, int row)
{
    for (int k = 0; k < r->pending; k++)
        if (r->weights[row * r->block + k] != 0)
            return false;
    return true;
}

static void flush(aw_resampler *r)
{
    int rows = r->count, width = (int)r->width;
    while (rows > 0 && is_ahead(r, rows - 1))
        rows--;
    if (rows && width)
        aw_dgemm(rows, width, r->pending, r->weights, r->block, r->sums, width, 1, r->rows, width);
    if (r->pending > 1)
        memcpy(r->sums, r->sums + (r->pending - 1) * r->width, r->width * sizeof *r->sums);
    r->pending = 0;
}

AW_WIDEST void aw_resampler_push(aw_resampler *r, int step, const double *values)
{
    if (!r->timeline.corrected) {
        for (int row = first_open_row(r, step); row < r->count && first_step(r, row) <= step;
             row++) {
            double weight = weight_of(r, row, step);
            if (weight != 0)
                add_multiple(r->width, weight, values, r->rows + (row % r->slots) * r->width);
        }
        return;
    }
    int degree = step - 1;
    double *sum = r->sums + r->pending * r->width,
           weight = aw_timeline_weight(&r->timeline, degree);
    if (r->pending)
        memcpy(sum, sum - r->width, r->width * sizeof *sum);
    add_multiple(r->width, degree % 2 ? -1 : 1, values, sum);
    while (r->functions.degree < degree)
        aw_laguerre_advance(&r->functions);
    for (int row = 0; row < r->count; row++) { /* at time 0 all is at rest, exactly */
        double own = weight * (r->functions.scale[row] * r->functions.value[row]);
        r->weights[row * r->block + r->pending] = r->times[row] > 0 && fabs(own) > 1e-30 ? own : 0;
    }
    if (++r->pending == r->block || step == r->timeline.steps)
        flush(r);
}

double *aw_resampler_take(aw_resampler *r, int step)
{
    /* The slot of the row before is cleared for the row that will share it. */
    if (r->taken > r->cleared && r->slots < r->count)
        memset(r->rows + (r->cleared % r->slots) * r->width, 0, r->width * sizeof *r->rows);
    r->cleared = r->taken;
    if (r->taken == r->count ||
        (step < r->timeline.steps &&
         (r->timeline.corrected || step + 1 < first_step(r, r->taken) + span(r))))
        return NULL;
    return r->rows + (r->taken++ % r->slots) * r->width;
}

aw_status aw_resampler_archive(aw_resampler *r, aw_archive *archive, aw_vector_archiver vectors,
                               const void *context, aw_error *error)
{
    if (r->pending)
        flush(r);
    AW_TRY(AW_ARCHIVE(archive, r->taken));
    r->cleared = r->taken;
    double *parts[] = {r->rows, r->sums};
    const int counts[] = {r->slots, r->block > 0};
    for (int k = 0; k < AW_COUNT(parts); k++)
        if (counts[k])
            AW_TRY(vectors ? vectors(context, archive, parts[k], counts[k], error)
                           : archive->shared(archive, parts[k],
                                             counts[k] * r->width * sizeof(double), error));
    return AW_OK;
}
