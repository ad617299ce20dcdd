/* In lossy ground the short waves die out first, so the end of a long record has a narrower band.
 */
#ifndef AW_PLAN_FADING_H
#define AW_PLAN_FADING_H

#include "plan/plan.h"

/* Sets planner->late_band, once the band and the materials' loss are known. It is infinite unless
 * the case gives it, or it would save a good share of the corrected implicit steps. */
aw_status aw_plan_late_band(aw_planner *planner, aw_error *error);

#endif
