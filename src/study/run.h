/* A case solved to its tolerance, in as many trials as that takes. */
#ifndef AW_STUDY_RUN_H
#define AW_STUDY_RUN_H

#include "study/trial.h"

/* Collective. It clears the pool. `escort` may be NULL. */
aw_status aw_solve_case(aw_pool *pool, aw_errand *errand, const aw_case *subject, aw_escort *escort,
                        aw_trial **out, aw_error *error);

#endif
