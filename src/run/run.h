/* A case solved to its tolerance, in as many rounds as that takes. Every call is collective. */
#ifndef AW_RUN_RUN_H
#define AW_RUN_RUN_H

#include "run/rounds.h"

#define AW_ROUNDS(name, of_context, of_subject)                                        \
    aw_rounds name __attribute__((cleanup(aw_rounds_end))) = {.context = (of_context), \
                                                              .subject = (of_subject)}
void aw_rounds_end(aw_rounds *rounds);

/* Leaves the rounds with a finished solution, whose result has its estimate and its warnings. */
aw_status aw_rounds_solve(aw_rounds *rounds, aw_error *error);

/* Puts the result in its folder, and gives it to the caller with its plan. `out` may be NULL. */
aw_status aw_rounds_hand_over(aw_rounds *rounds, aw_result **out, aw_error *error);

#endif
