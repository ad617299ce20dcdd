/* Where a run stands: the trial that it may deliver, and what it has learnt so far. */
#ifndef AW_STUDY_ROUNDS_H
#define AW_STUDY_ROUNDS_H

#include "study/check.h"

typedef struct {
    aw_errand *errand;
    const aw_case *subject;
    aw_escort *escort; /* or NULL */
    aw_pool lasting;
    aw_pool pool;    /* of the trial, and of what goes along with it */
    aw_plan *plan;   /* which is the rounds' own */
    aw_trial *trial; /* of that plan; or NULL */
    aw_companions companions;
    aw_course *courses; /* one for each column */
    struct {
        aw_fineness coarser; /* of the last plan that was found too coarse */
        int32_t count;       /* of the plans that were found too coarse */
        int32_t blindly;     /* whether the last was refined without finding the cause */
        int32_t retreated;   /* whether a finer one grew, so that it is to be delivered after all */
        int32_t unused;
    } past;
    bool unchecked; /* whether the plan is a stored one, to be delivered as it is */
} aw_rounds;

#endif
