/* The stages of a plan that differ in 3D. */
#ifndef AW_RUN_PREPARE_VOLUME_H
#define AW_RUN_PREPARE_VOLUME_H

#include "mesh/brick.h"
#include "plan/cost.h"
#include "plan/plan.h"

/* Plans the grid and its PML, and refuses a load that is not where it can act. */
aw_status aw_prepare_brick(aw_planner *planner, const aw_planner *like, aw_resources resources,
                           aw_mesh_facts *facts, aw_brick *out, aw_error *error);

/* The material that a station is in; or a refusal. */
aw_status aw_prepare_station(const aw_brick *brick, int station, int *material, aw_error *error);

#endif
