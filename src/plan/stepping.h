/* The step, the scheme and the rows of the output. */
#ifndef AW_PLAN_STEPPING_H
#define AW_PLAN_STEPPING_H

#include "plan/plan.h"

aw_status aw_plan_time(aw_planner *planner, const aw_mesh_facts *facts, aw_error *error);

#endif
