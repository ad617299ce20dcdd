/* The expected memory, disk and time of a solve, from its estimated operations. */
#ifndef AW_PLAN_COST_H
#define AW_PLAN_COST_H

#include "plan/plan.h"

/* `outputs` adds what the model's snapshots, rows and energy take. */
aw_cost aw_cost_of(const aw_planner *planner, aw_problem_size problem, bool outputs);

/* Refuses a problem that will not fit, naming the keys that drive its size. */
aw_status aw_cost_check(const aw_planner *planner, aw_problem_size problem, aw_resources resources,
                        aw_error *error);

/* The rest is for the methods' own costs, on an r-z mesh. First, the components of the average
 * mode's displacement. */
double aw_cost_components(const aw_model *model);
void aw_cost_add_frames(const aw_model *model, aw_problem_size problem, aw_cost *cost);

typedef struct {
    double node_unknowns, cell_entries;
    double triangles; /* of its factor: 1 if it is symmetric, or else 2 */
} aw_factoring;

aw_cost aw_cost_of_factoring(const aw_model *model, aw_problem_size problem, aw_factoring matrix);

#endif
