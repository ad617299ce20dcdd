/* From one plan to the next: the companion that measures it, and a finer one. */
#ifndef AW_PLAN_REFINE_H
#define AW_PLAN_REFINE_H

#include "plan/plan.h"

/* Differs from the plan in every cause of error. What the case leaves free is a level coarser, and
 * what it gives is replaced by something better. */
aw_fineness aw_refine_companion(const aw_planner *planner);

/* The same, but a level finer in what the case leaves free. */
aw_fineness aw_refine_second_companion(const aw_planner *planner);

/* Far finer than the plan in every way, for a verification. */
aw_fineness aw_refine_reference(const aw_planner *planner);

/* What turns the difference from a companion into an estimate of the plan's own error. */
double aw_refine_safety(const aw_planner *planner, const aw_fineness *companion);

/* The share of the expected response that lies above `high` hertz, in amplitude, and in
 * *between that from `low` to there. */
double aw_refine_unseen(const aw_planner *planner, double low, double high, double *between);

/* `from`, but for one cause, in which it is as `to` is. */
aw_fineness aw_refine_towards(aw_fineness from, const aw_fineness *to, aw_cause cause);

/* `from`, with smaller elements along one axis. */
aw_fineness aw_refine_along(aw_fineness from, int axis, double factor, double near);

/* A level finer in all that the case leaves free. If that is all, this plan is its companion. False
 * if the order cannot rise. */
bool aw_refine_everything(const aw_planner *planner, aw_fineness *out);

/* How much of an estimate is due to each cause, in units of the tolerance. */
typedef struct {
    double part[AW_CAUSES];
    double along[2]; /* what finer elements along r and along z would change */
    double goal;     /* what each part should come down to */
} aw_blame;

/* Refines the causes that are to blame, by `stride` of what that seems to need. False if the case
 * leaves none of them free. */
bool aw_refine_blamed(const aw_planner *planner, const aw_blame *blame, double stride,
                      aw_fineness *out);

#endif
