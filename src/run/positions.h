/* Finds where a quantity is largest or least, for the receivers that are to stand there. */
#ifndef AW_RUN_POSITIONS_H
#define AW_RUN_POSITIONS_H

#include "run/given.h"
#include "run/session.h"

/* Collective. Gives the histories of a model's receivers, by a solve that is not checked. */
typedef aw_status aw_scout(aw_session *session, aw_given_case *given, aw_result **out,
                           aw_error *error);

/* Collective. Replaces a case whose receivers seek by one in which they have their places. That
 * goes with `holder`. */
aw_status aw_positions_find(aw_pool *holder, aw_session *session, aw_scout *scout,
                            aw_given_case **given, aw_error *error);

#endif
