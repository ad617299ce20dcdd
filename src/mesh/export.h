/* Writes the mesh through Gmsh, with a physical surface for each material and for its PML. */
#ifndef AW_MESH_EXPORT_H
#define AW_MESH_EXPORT_H

#include "mesh/mesh.h"

aw_status aw_mesh_write(const aw_model *model, const aw_mesh *mesh, const char *path,
                        aw_error *error);

#endif
