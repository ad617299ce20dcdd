/* Measures a solution's error against its companions, and finds what is to blame for it.
 * docs/planner.md has the rules. Every call is collective. */
#ifndef AW_RUN_CHECK_H
#define AW_RUN_CHECK_H

#include "plan/refine.h"
#include "run/companion.h"
#include "run/measure.h"

/* How a record's estimate has gone over the rounds. */
typedef struct {
    double best; /* when it last fell markedly; 0 before the first round */
    double stalls;
} aw_trend;

typedef struct {
    aw_solution *solution;
    aw_companions *companions;
    aw_measure measure;
    const aw_companion *companion; /* that the worst estimate is from */
    double *estimates;             /* of each record */
    bool *driving;                 /* whether refining is to bring it within the tolerance */
    double worst;                  /* of those, in units of the tolerance; 0 if there is none */
    double *differences, *sharp;   /* room for one a record */
    aw_blame blame;                /* zeros until it is found */
} aw_check;

/* Gives the solution's result its estimate, unless the companion cannot be solved. `trends` has one
 * for each column, of which the records use the first. `surprised` says that the first guess
 * was not fine enough. */
aw_status aw_check_measure(aw_pool *pool, aw_solution *solution, aw_companions *companions,
                           const aw_trend *trends, bool surprised, aw_check *out, aw_error *error);

/* Changes one cause at a time, from the companion to the solution. */
aw_status aw_check_blame(aw_check *check, aw_error *error);

/* Once nothing drives the refining, takes in the records that stalled, to find their cause. */
void aw_check_give_up(aw_check *check);

/* Enters the round in the trends, once a finer plan is to follow. */
void aw_check_close(const aw_check *check, aw_trend *trends);

#endif
