/* The faults that a user's mesh can have. */
#ifndef AW_MESH_INSPECT_H
#define AW_MESH_INSPECT_H

#include "mesh/mesh.h"

void aw_mesh_say(aw_error *error, const aw_model *model, const char *format, ...) AW_PRINTF(3);
#define AW_REFUSE_MESH(model, ...) (aw_mesh_say(error, model, __VA_ARGS__), AW_BAD_INPUT)

/* Connects the cells, finds the extent and the axis, and refuses a mesh that is not sound. */
aw_status aw_mesh_inspect(const aw_model *model, aw_mesh *mesh, aw_error *error);

/* Warns of a side of the bounding box that is left free among absorbing ones. */
aw_status aw_mesh_warn_of_gaps(aw_model *model, const aw_mesh *mesh, aw_error *error);

#endif
