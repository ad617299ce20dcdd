/* The order, and the grid lines of a layered domain. */
#ifndef AW_PLAN_GRID_H
#define AW_PLAN_GRID_H

#include "plan/cost.h"
#include "plan/plan.h"

/* The order; and for a layered domain its size and its grid lines, unless they would not fit. */
aw_status aw_plan_grid(aw_planner *planner, aw_resources resources, aw_error *error);

/* In place of aw_plan_grid(): stretches another plan's grid over this model's geometry. */
aw_status aw_plan_grid_like(aw_planner *planner, const aw_planner *like, aw_resources resources,
                            aw_error *error);

#endif
