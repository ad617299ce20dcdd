/* Whether something holds each piece of a mesh against a static load. */
#ifndef AW_MESH_SUPPORT_H
#define AW_MESH_SUPPORT_H

#include "mesh/mesh.h"

/* Refuses a loaded piece of the regular mesh that could move away without straining. */
aw_status aw_mesh_check_support(const aw_model *model, const aw_mesh *mesh, aw_error *error);

/* Without a mesh: refuses a fluid among the materials that the ground has. */
aw_status aw_support_check_solid(const aw_model *model, aw_error *error);

#endif
