/* How far the regular domain of a model in 3D reaches. */
#ifndef AW_PLAN_VOLUME_EXTENT_H
#define AW_PLAN_VOLUME_EXTENT_H

#include "plan/plan.h"

/* Chooses what the case leaves out. `extent` gets the ranges along x and y, and of the levels, and
 * `gaps` the least way from a load to each edge and back to a receiver. */
void aw_volume_extent(const aw_planner *planner, aw_range extent[3], double gaps[AW_EDGES]);

#endif
