/* Measures a regular domain's mesh for the planner. */
#ifndef AW_MESH_FACTS_H
#define AW_MESH_FACTS_H

#include "mesh/mesh.h"
#include "plan/plan.h"

aw_status aw_mesh_facts_gather(const aw_model *model, const aw_mesh *mesh, aw_mesh_facts *out,
                               aw_error *error);

#endif
