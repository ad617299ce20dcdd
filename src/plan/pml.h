/* The PML of each absorbing edge. */
#ifndef AW_PLAN_PML_H
#define AW_PLAN_PML_H

#include "plan/plan.h"

aw_status aw_plan_pml(aw_planner *planner, const aw_survey *survey, aw_error *error);

/* The distance from an edge of the regular domain to the nearest load. */
double aw_plan_load_gap(const aw_planner *planner, const aw_survey *survey, int edge);

#endif
