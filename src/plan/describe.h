/* A planned model, for people to read. */
#ifndef AW_PLAN_DESCRIBE_H
#define AW_PLAN_DESCRIBE_H

#include "base/buffer.h"
#include "plan/cost.h"
#include "plan/plan.h"

/* In this order: the case in SI, a method's own plan, and what is to follow. */
void aw_describe_case(const aw_model *model, const aw_mesh_facts *facts, aw_buffer *text);
void aw_describe_mesh_plan(const aw_planner *planner, const aw_mesh_facts *facts,
                           aw_problem_size problem, aw_buffer *text);
void aw_describe_outlook(const aw_model *model, aw_cost cost, aw_buffer *text);

void aw_describe_cost(aw_cost cost, aw_buffer *text);

#endif
