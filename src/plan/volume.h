/* The domain of a model in 3D, in which its method lays a grid. */
#ifndef AW_PLAN_VOLUME_H
#define AW_PLAN_VOLUME_H

#include "plan/plan.h"
#include "plan/sizing.h"

typedef struct aw_volume {
    aw_pool *pool;
    aw_planner *planner;
    aw_resources resources;
    aw_range extent[3];
    aw_numbers marks[3]; /* the lines that the geometry demands */
} aw_volume;

/* In place of aw_plan_grid(). It refuses a model that is too large, and surveys the rest. */
aw_status aw_plan_volume(aw_planner *planner, const aw_planner *like, aw_resources resources,
                         aw_mesh_facts *facts, aw_error *error);

/* The model's grid lines along x, y or z. */
aw_numbers *aw_volume_lines(aw_model *model, int axis);

/* The size of a grid with so many cells along each axis and `rows` in each PML, before that is
 * planned. It also estimates the planner's stability limit. */
aw_problem_size aw_volume_problem(const aw_volume *volume, int order, const double counts[3],
                                  double rows);

#endif
