/* From a user's Gmsh file to cells. */
#ifndef AW_MESH_IMPORT_H
#define AW_MESH_IMPORT_H

#include "mesh/mesh.h"

/* Reads and checks the model's mesh file. */
aw_status aw_mesh_import(aw_model *model, aw_mesh *mesh, aw_error *error);

#endif
