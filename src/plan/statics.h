/* Planning a static run. It has no waves and no PML: beyond the domain, ever larger elements go on
 * to a fixed edge, so far out that the receivers hardly feel it. */
#ifndef AW_PLAN_STATICS_H
#define AW_PLAN_STATICS_H

#include "plan/plan.h"

/* In place of the band. */
aw_status aw_plan_statics(aw_planner *planner, aw_error *error);

/* In place of the PML: chooses domain.far. */
aw_status aw_plan_far_edge(aw_planner *planner, const aw_mesh_facts *facts, aw_error *error);

/* How far beyond an edge of the domain each row of elements ends; none unless it absorbs. */
aw_status aw_statics_rows(aw_pool *pool, const aw_planner *planner, const aw_mesh_facts *facts,
                          int edge, double far, aw_numbers *ends, aw_error *error);

#endif
