/* A case solved to its tolerance, in as many trials as that takes. */
#ifndef AW_STUDY_RUN_H
#define AW_STUDY_RUN_H

#include "study/trial.h"

/* A second solution that goes along with each trial. What it allocates from `pool` goes with that
 * trial. */
typedef struct aw_escort {
    /* Before any work on the plan; it may refuse it. */
    aw_status (*prepare)(struct aw_escort *self, aw_pool *pool, aw_errand *errand,
                         const aw_plan *plan, aw_error *error);
    /* Takes the trial's steps, if it must see them; or NULL. */
    aw_status (*accompany)(struct aw_escort *self, aw_pool *pool, aw_trial *trial, aw_error *error);
} aw_escort;

/* Collective. It clears the pool. A case with an escort has no checkpoints. */
aw_status aw_solve_case(aw_pool *pool, aw_errand *errand, const aw_case *subject, aw_escort *escort,
                        aw_trial **out, aw_error *error);

#endif
