/* Guided waves that are far slower than any wave of the materials themselves: a plate's bending,
 * Krauklis's wave in a thin layer of fluid, and the tube wave of a pipe with a soft wall. */
#ifndef AW_PLAN_GUIDED_H
#define AW_PLAN_GUIDED_H

#include "plan/plan.h"

/* Lowers planner->slow along each such guide to its wave's speed. The formulas are those of long
 * waves, and only serve the first guess. */
void aw_plan_guided_waves(aw_planner *planner);

#endif
