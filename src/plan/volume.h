/* The domain and the grid of a model in 3D. */
#ifndef AW_PLAN_VOLUME_H
#define AW_PLAN_VOLUME_H

#include "plan/cost.h"
#include "plan/plan.h"

/* In place of aw_plan_grid(). It refuses a model that is too large, and surveys the rest. */
aw_status aw_plan_volume(aw_planner *planner, const aw_planner *like, aw_resources resources,
                         aw_survey *survey, aw_error *error);

#endif
