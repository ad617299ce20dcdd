/* Turns a vector that is known at the steps into the same vector at chosen true times. */
#ifndef AW_OUTPUT_RESAMPLER_H
#define AW_OUTPUT_RESAMPLER_H

#include "base/archive.h"
#include "physics/timeline.h"
#include "physics/warp.h"

/* Uncorrected, a row is a cubic through four steps. Corrected, it is a sum over all steps, or
 * with an explicit method over its warp's stencil. */
typedef struct {
    aw_timeline timeline;
    const double *times; /* ascending */
    int count, taken, cleared;
    size_t width;
    int slots; /* row i is in slot i % slots */
    double *rows;

    aw_laguerre functions;
    int block, pending; /* steps are added to the rows a block at a time, to spare memory traffic */
    double *sums;       /* c_n of the pending steps; before the first of them, the last c_n */
    double *weights;
    aw_warp warp;
    int open;     /* with a warp: the most rows that one step enters, whose weights are kept */
    int *weighed; /* the row that each of those is, from 1 */
} aw_resampler;

/* With `streaming`, rows share their memory, so each must be taken as soon as it is complete. */
aw_status aw_resampler_create(aw_pool *pool, aw_timeline timeline, const double *times, int count,
                              size_t width, bool streaming, aw_resampler *out, aw_error *error);

/* Whether any row depends on this step. Other steps need not be pushed. */
bool aw_resampler_wants(const aw_resampler *resampler, int step);
void aw_resampler_push(aw_resampler *resampler, int step, const double *values);

/* The next row, if it is complete at this step; or NULL. It lasts until the next call. */
double *aw_resampler_take(aw_resampler *resampler, int step);

/* Hands over `count` vectors of the resampler's width. */
typedef aw_status (*aw_vector_archiver)(const void *context, aw_archive *archive, double *vectors,
                                        int count, aw_error *error);

/* Without `vectors`, the values are the same on every process. */
aw_status aw_resampler_archive(aw_resampler *resampler, aw_archive *archive,
                               aw_vector_archiver vectors, const void *context, aw_error *error);

#endif
