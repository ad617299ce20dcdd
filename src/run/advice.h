/* What a run says of its measured error. */
#ifndef AW_RUN_ADVICE_H
#define AW_RUN_ADVICE_H

#include "run/check.h"

/* Why no finer solve follows. */
typedef struct {
    enum { AW_NOTHING_FREE, AW_OVER_BUDGET, AW_NO_ROOM, AW_NO_PROGRESS, AW_UNSTABLE } reason;
    double seconds; /* of the least step that is over the budget */
} aw_obstacle;

/* The note that a finer solve follows. */
aw_phrase aw_advice_on_round(const aw_check *check);

/* Notes the receivers that record next to nothing, and warns of those beyond the tolerance, with
 * the cause and the remedy. */
aw_status aw_advice_give(const aw_check *check, aw_obstacle obstacle, aw_error *error);

#endif
