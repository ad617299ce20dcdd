/* One solution of a plan, step by step, and its files. Every call is collective. */
#ifndef AW_STUDY_TRIAL_H
#define AW_STUDY_TRIAL_H

#include "study/errand.h"
#include "study/prepare.h"
#include "study/watch.h"

/* Checkpoints hold these numbers. */
typedef enum { AW_FOR_RUN, AW_FOR_ENLARGED, AW_FOR_REFINED } aw_purpose;

typedef struct aw_trial aw_trial;

/* A second solution that goes along with each trial of a case. What it allocates from `pool` goes
 * with that trial. */
typedef struct aw_escort {
    aw_purpose purpose;
    /* Before any work on the plan; it may refuse it. */
    aw_status (*prepare)(struct aw_escort *self, aw_pool *pool, aw_errand *errand,
                         const aw_plan *plan, aw_error *error);
    /* Takes the trial's steps, if it must see them; or NULL. */
    aw_status (*accompany)(struct aw_escort *self, aw_trial *trial, aw_error *error);
    /* Hands over its own state, which ends the trial's checkpoint. */
    aw_status (*archive)(struct aw_escort *self, aw_trial *trial, aw_archive *archive,
                         aw_error *error);
} aw_escort;

struct aw_trial {
    aw_trial *lead; /* whose checkpoint holds this one: itself, unless it is a reference */
    aw_errand *errand;
    const aw_plan *plan;
    aw_solver *solver;
    aw_result *result;
    aw_recorder recorder;
    aw_watch watch;
    bool grew;                     /* whether the watch stopped it */
    bool asked[AW_RECORDER_FLAGS]; /* since the last aw_trial_attend() */
    double seconds;
};

/* A trial and its result go with the pool. One without a `lead` has snapshots and tells its
 * warnings; the other kind is compared with it. With no `skeleton`, it has one of its own. */
aw_status aw_trial_begin(aw_pool *pool, aw_errand *errand, const aw_plan *plan, aw_trial *lead,
                         aw_skeleton *skeleton, aw_trial **out, aw_error *error);
aw_status aw_trial_step(aw_trial *trial, aw_error *error);

/* Between steps: writes a checkpoint if one is due, and stops if the user asked for it. */
aw_status aw_trial_attend(aw_trial *trial, aw_error *error);
aw_status aw_trial_finish(aw_trial *trial, aw_error *error);

/* Hands over its state. */
aw_status aw_trial_archive(aw_trial *trial, aw_archive *archive, aw_error *error);

/* Whether its waves grew, or began to. */
bool aw_trial_saw_growth(const aw_trial *trial);

/* Summarises a finished trial, and stages its files but for the summary. */
aw_status aw_trial_deliver(aw_trial *trial, aw_error *error);

#endif
