/* A signal as the steps feel it. */
#ifndef AW_PHYSICS_DRIVE_H
#define AW_PHYSICS_DRIVE_H

#include "physics/timeline.h"

typedef struct {
    const aw_signal *signal; /* NULL in a static run */
    double step;
    double *warped; /* one value a step, in a corrected run */
} aw_drive;

/* Its steps are the timeline's substeps. */
aw_status aw_drive_create(aw_pool *pool, const aw_timeline *timeline, const aw_signal *signal,
                          aw_drive *out, aw_error *error);
double aw_drive_at(const aw_drive *drive, int step);

#endif
