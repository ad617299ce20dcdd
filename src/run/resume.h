/* What a checkpoint holds: the plan that a solution follows, its state, its companions, and its
 * verifier's state. Every call is collective. */
#ifndef AW_RUN_RESUME_H
#define AW_RUN_RESUME_H

#include "run/rounds.h"

/* The context's `save`, with the rounds as its context. */
aw_status aw_resume_save(void *rounds, aw_error *error);

/* Gives the rounds the plan of the folder's checkpoint, which must be of their case and verifier.
 * If its state is of no use, they get the first plan, and *resumes is set to false. */
aw_status aw_resume_plan(aw_rounds *rounds, bool *resumes, aw_error *error);

/* Moves a solution of that plan, and all that goes along with it, on to the checkpoint's step. */
aw_status aw_resume_solution(aw_rounds *rounds, aw_error *error);

#endif
