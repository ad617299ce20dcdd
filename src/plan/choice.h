/* The choice between the implicit and the explicit method. */
#ifndef AW_PLAN_CHOICE_H
#define AW_PLAN_CHOICE_H

#include "plan/cost.h"
#include "plan/plan.h"
#include "plan/sizing.h"

/* Adopts the faster of the planner's discretization and its rival, from a problem for each. Returns
 * which. */
int aw_method_choose(aw_planner *planner, const aw_discretization *const both[2],
                     const aw_problem_size problems[2]);

double aw_method_implicit_steps(const aw_planner *planner);

/* After the mesh: chooses for the user's own, and estimates an explicit method's limit. */
aw_status aw_plan_method(aw_planner *planner, const aw_mesh_facts *facts, int cells,
                         aw_error *error);

/* Estimates the longest stable step on the grid that these sizes would give. */
aw_status aw_method_limit_on(const aw_planner *planner, const aw_sizing sizing[2], int order,
                             double *limit, aw_error *error);

/* About how many steps an explicit method with that limit takes. A given step is left out,
 * so that the mesh and its limit do not move with it. */
double aw_method_leaps(const aw_planner *planner, double limit);

#endif
