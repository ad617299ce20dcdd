/* A planned model, for people to read. */
#ifndef AW_PLAN_DESCRIBE_H
#define AW_PLAN_DESCRIBE_H

#include "base/buffer.h"
#include "plan/cost.h"
#include "plan/plan.h"

void aw_describe(const aw_planner *planner, const aw_survey *survey, aw_problem_size problem,
                 aw_buffer *text);
void aw_describe_cost(aw_cost cost, aw_buffer *text);

#endif
