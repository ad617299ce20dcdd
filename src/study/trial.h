/* One solution of a plan, step by step, and its files. Every call is collective. */
#ifndef AW_STUDY_TRIAL_H
#define AW_STUDY_TRIAL_H

#include "study/errand.h"
#include "study/prepare.h"
#include "study/watch.h"

typedef struct {
    aw_errand *errand;
    const aw_plan *plan;
    aw_solver *solver;
    aw_result *result;
    aw_recorder recorder;
    aw_watch watch;
    bool grew;      /* whether the watch stopped it */
    bool resumable; /* whether it writes checkpoints */
    double checkpoint_due, seconds;
} aw_trial;

/* A trial and its result go with the pool. One that is `shown` has snapshots, tells its
 * warnings and uses the session's matrix; the other kind is a reference beside it. */
aw_status aw_trial_begin(aw_pool *pool, aw_errand *errand, const aw_plan *plan, bool shown,
                         aw_trial **out, aw_error *error);
aw_status aw_trial_step(aw_trial *trial, aw_error *error);
aw_status aw_trial_finish(aw_trial *trial, aw_error *error);

/* Summarises a finished trial, and stages its files but for the summary. */
aw_status aw_trial_deliver(aw_trial *trial, aw_error *error);
void aw_trial_hand_over(aw_trial *trial, aw_result **out);

#endif
