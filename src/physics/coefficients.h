/* The drive of a corrected run, f_(n+1) of timeline.h, for a sum of impulses. */
#ifndef AW_PHYSICS_COEFFICIENTS_H
#define AW_PHYSICS_COEFFICIENTS_H

#include "physics/timeline.h"

typedef struct {
    const double *times, *sizes; /* the first ascend */
    int count;
} aw_impulses;

/* Adds f_(n+1) to out[n], for n from 0 to the timeline's steps. The work grows little faster than
 * the steps and the impulses together, and the error is about 1e-9. */
aw_status aw_coefficients_add(const aw_timeline *timeline, aw_impulses impulses, double *out,
                              aw_error *error);

#endif
