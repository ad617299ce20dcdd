/* Judges a plan by what its trial showed. docs/planner.md has the rules. */
#ifndef AW_STUDY_REVIEW_H
#define AW_STUDY_REVIEW_H

#include "study/trial.h"

/* Adds to the lessons, and sets *again if a plan that knew them would do better. Where the trial
 * fell short and none would, the result gains a warning. */
aw_status aw_review(aw_trial *trial, aw_lessons *lessons, bool *again, aw_error *error);

#endif
