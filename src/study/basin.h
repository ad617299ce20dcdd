/* One measured deflection basin: what looks wrong with it, and its indices. */
#ifndef AW_STUDY_BASIN_H
#define AW_STUDY_BASIN_H

#include "base/limits.h"
#include "base/pool.h"

typedef struct {
    const aw_drop *drop; /* the last of those that it is the mean of */
    bool mean;
    double force, temperature, pulse; /* the last two are NaN where the file does not say */
    int sensors;
    double offsets[AW_MAX_SENSORS], measured[AW_MAX_SENSORS];
    bool used[AW_MAX_SENSORS];  /* whether the sensor is to be fitted */
    bool aside[AW_MAX_SENSORS]; /* as in aw_drop */
    const char *flags;          /* for people; "" if nothing looks wrong */
} aw_basin;

/* Sets the flags, and takes the sensors that look dead or wild out of use. */
aw_status aw_basin_inspect(aw_pool *pool, aw_basin *basin, aw_error *error);

/* SCI, BDI, BCI and AREA, in metres; NaN where the sensors in use do not reach. */
enum { AW_INDICES = 4 };
void aw_basin_indices(const aw_basin *basin, double out[AW_INDICES]);

#endif
