/* Fits the free keys to one basin. */
#ifndef AW_STUDY_BASIN_FIT_H
#define AW_STUDY_BASIN_FIT_H

#include "study/basin.h"
#include "study/statistics.h"

#include <stdint.h>

typedef enum {
    AW_BASIN_NOT_RUN,
    AW_BASIN_SOLVED,
    AW_BASIN_KEPT,
    AW_BASIN_FAILED,
    AW_BASIN_INTERRUPTED
} aw_basin_state;

typedef struct {
    aw_basin_state state;
    uint64_t identity; /* under which it is kept */
    struct {
        double value, low, high;
    } keys[AW_MAX_FREE_KEYS];
    double fitted[AW_MAX_SENSORS]; /* at the sensors in use */
    double misfit, error;
    char message[512];
    /* Of the keys' y, as a normal distribution with those ranges; or NaN. An outcome that a release
     * kept ends before it. */
    aw_key_matrix covariance;
} aw_basin_outcome;

typedef struct {
    aw_session *session;
    const aw_free_key *keys;
    int count;
    aw_options options; /* for every run */
    double flag_above;  /* the misfit */
    double pulses[2]; /* the least and the greatest duration of a pulse that is not known; or NaN */
} aw_basin_fitter;

#define AW_PULSE_KEY "loads.0.signal.duration"

/* The base case with a basin's plate, pulse, sensors and settings. */
aw_status aw_basin_case(aw_pool *pool, const aw_case *base, const aw_basin *basin, aw_case **out,
                        aw_error *error);

/* Fills all of the outcome but its state and identity. `subject` is the basin's case, and is
 * changed. */
aw_status aw_basin_fit(const aw_basin_fitter *fitter, const aw_basin *basin, aw_case *subject,
                       aw_basin_outcome *out, aw_error *error);

#endif
