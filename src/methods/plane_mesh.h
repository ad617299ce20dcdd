/* Plans a case on an r-z mesh. */
#ifndef AW_METHODS_PLANE_MESH_H
#define AW_METHODS_PLANE_MESH_H

#include "mesh/extrude.h"
#include "methods/mesh_plan.h"

/* As aw_method has it. */
aw_status aw_plan_on_plane(aw_plan *plan, const aw_plan *like, const aw_planning_tools *tools,
                           aw_error *error);

/* The ground that a static run has between its domain and a fixed edge that far out. */
aw_status aw_plane_far_margin(aw_pool *pool, const aw_plan *plan, double far, aw_margin *out,
                              aw_error *error);

/* The size of the regular mesh with a margin around it. */
aw_problem_size aw_plane_size(const aw_plan *plan, const aw_margin *margin);

#endif
