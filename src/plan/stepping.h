/* The step, the scheme and the rows of the output. */
#ifndef AW_PLAN_STEPPING_H
#define AW_PLAN_STEPPING_H

#include "plan/plan.h"

aw_status aw_plan_time(aw_planner *planner, const aw_mesh_facts *facts, aw_error *error);

/* For a method that has no step: the usual time between rows, and the limits on their number. */
double aw_plan_interval(const aw_planner *planner);
aw_status aw_plan_check_rows(const aw_model *model, aw_error *error);

#endif
