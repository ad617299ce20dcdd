/* What a checkpoint holds: the plan that a trial follows, its state, its companions, and its
 * escort's state. Every call is collective. */
#ifndef AW_STUDY_RESUME_H
#define AW_STUDY_RESUME_H

#include "study/rounds.h"

/* The errand's `save`, with the rounds as its context. */
aw_status aw_resume_save(void *rounds, aw_error *error);

/* Gives the rounds the plan of the folder's checkpoint, which must be of their case and escort. */
aw_status aw_resume_plan(aw_rounds *rounds, aw_error *error);

/* Moves a trial of that plan, and all that goes along with it, on to the checkpoint's step. */
aw_status aw_resume_trial(aw_rounds *rounds, aw_error *error);

#endif
