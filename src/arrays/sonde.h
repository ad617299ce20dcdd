/* A sonic tool in its hole, and the ground that it sees. */
#ifndef AW_ARRAYS_SONDE_H
#define AW_ARRAYS_SONDE_H

#include "case/zones.h"

typedef struct {
    const aw_model *model;
    aw_tool tool;
    int stations[AW_MOST_IN_ARRAY];
    double source, nearest, farthest; /* their heights */
    double delay;                     /* the time of the signal's peak */
    aw_zone *rings;                   /* at the array's middle; the last is the rock */
    int ring_count;
    aw_medium fluid; /* in which the receivers stand */
    aw_medium rock;  /* with its slownesses averaged over the array */
} aw_sonde;

aw_status aw_sonde_find(aw_pool *pool, const aw_model *model, aw_sonde *out, aw_error *error);

/* A ring's medium, at the signal's central frequency. */
aw_medium aw_sonde_ring(const aw_sonde *sonde, int ring);

/* The rock's slowness along the hole, averaged between two heights. */
double aw_sonde_slowness(const aw_sonde *sonde, bool shear, double from, double to);

/* When the peak of a head wave reaches the nearest receiver. */
double aw_sonde_head_wave(const aw_sonde *sonde, bool shear);

#endif
