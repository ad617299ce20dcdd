/* A user's mesh file, vetted before Gmsh sees it. */
#ifndef AW_MESH_MSH_FILE_H
#define AW_MESH_MSH_FILE_H

#include "mesh/gmsh.h"

/* Opens a user's mesh in the model. Nothing in the file, or beside it, is ever run.
 * *may_drop_groups says that it names physical groups in a format that can lose their members. */
aw_status aw_gmsh_merge_safely(const aw_gmsh *gmsh, const char *path, bool *may_drop_groups,
                               aw_error *error);

#endif
