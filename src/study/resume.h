/* What a checkpoint holds: the plan that a trial follows, its state, and its escort's. Every call
 * is collective. */
#ifndef AW_STUDY_RESUME_H
#define AW_STUDY_RESUME_H

#include "study/trial.h"

aw_status aw_resume_save(aw_trial *trial, aw_error *error);

/* Hands over the state of one trial: an escort does so for its reference. */
aw_status aw_resume_archive(aw_trial *trial, aw_archive *archive, aw_error *error);

/* The plan of the folder's checkpoint, which must be of this case and escort. Sets the recipe's
 * lessons. */
aw_status aw_resume_plan(aw_pool *pool, aw_errand *errand, const aw_case *subject,
                         const aw_escort *escort, aw_recipe *recipe, aw_plan **out,
                         aw_error *error);

/* Moves a trial of that plan on to the checkpoint's step. */
aw_status aw_resume_trial(aw_trial *trial, aw_error *error);

#endif
