/* From all steps of a corrected run to evenly spaced true times, by fast transforms.
 *
 * The Laguerre sum of physics/timeline.h has the spectrum Δt/(½ + iΩΔt/4)·Σ (-1)^n c_n e^(-inθ) at
 * θ = 2 atan(ΩΔt/2). That sum is interpolated from an oversampled transform of the steps. */
#ifndef AW_OUTPUT_UNWARP_H
#define AW_OUTPUT_UNWARP_H

#include "base/lanes.h"
#include "physics/timeline.h"

typedef struct aw_unwarp aw_unwarp;

/* For `rows` times that are `interval` apart, from 0, and angular frequencies up to `band`. */
aw_status aw_unwarp_create(aw_pool *pool, const aw_timeline *timeline, double band, double interval,
                           int rows, aw_unwarp **out, aw_error *error);

/* Turns the c_n of four histories into those of their time derivatives. */
void aw_unwarp_differentiate(const aw_timeline *timeline, aw_lanes *sums, size_t stride);

/* From the c_n of four histories to their values at the rows. */
void aw_unwarp_apply(aw_unwarp *unwarp, const aw_lanes *sums, size_t stride, aw_lanes *rows,
                     size_t row_stride);

#endif
