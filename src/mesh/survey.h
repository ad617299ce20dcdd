/* Measures a regular domain's mesh for the planner. */
#ifndef AW_MESH_SURVEY_H
#define AW_MESH_SURVEY_H

#include "mesh/mesh.h"
#include "plan/plan.h"

aw_status aw_mesh_survey(const aw_model *model, const aw_mesh *mesh, aw_survey *out,
                         aw_error *error);

#endif
