/* Plans a case on a grid in 3D. */
#ifndef AW_METHODS_VOLUME_MESH_H
#define AW_METHODS_VOLUME_MESH_H

#include "methods/mesh_plan.h"

/* As aw_method has it. */
aw_status aw_plan_in_volume(aw_plan *plan, const aw_plan *like, const aw_planning_tools *tools,
                            aw_error *error);

#endif
