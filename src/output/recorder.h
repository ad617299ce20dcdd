/* Follows a solver step by step, and fills a result. */
#ifndef AW_OUTPUT_RECORDER_H
#define AW_OUTPUT_RECORDER_H

#include "output/energy.h"
#include "output/snapshots.h"
#include "solve/probe.h"

enum { AW_RECORDER_FLAGS = 2 };

/* What a gauge adds to a column. */
typedef struct {
    int gauge, column;
    aw_quantity_sum sum;
} aw_contribution;

typedef struct {
    const aw_solver *solver;
    aw_result *result;

    AW_LIST(aw_contribution) contributions; /* gauge by gauge */
    double *exchange;                       /* what the processes add up at each step */
    aw_port *ports;                         /* at the last step */
    double work, most_work;                 /* in the scheme's own time */
    aw_resampler rows;
    aw_energy_log energy;
    aw_snapshots snapshots;
} aw_recorder;

/* See aw_snapshots_create() for `folder` and `stage`. */
aw_status aw_recorder_create(aw_pool *pool, const aw_solver *solver, aw_result *result,
                             aw_folder *folder, const char *stage, aw_recorder *out,
                             aw_error *error);

/* The rest are collective. A flag that is set on any process comes back set on all, at no cost of
 * its own. */
aw_status aw_recorder_observe(aw_recorder *recorder, bool flags[AW_RECORDER_FLAGS],
                              aw_error *error);
aw_status aw_recorder_archive(aw_recorder *recorder, aw_archive *archive, aw_error *error);

/* Fills the result's histories. Its energy is more expensive, and is left to aw_energy_finish(). */
void aw_recorder_finish(aw_recorder *recorder);

#endif
