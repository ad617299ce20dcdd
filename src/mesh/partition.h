/* Recursive coordinate bisection. The regular cells and the more expensive ones beyond them are
 * each shared out evenly. */
#ifndef AW_MESH_PARTITION_H
#define AW_MESH_PARTITION_H

#include "mesh/mesh.h"

/* Gives each cell one of `parts` owners. The regular cells' owners do not depend on the others. */
aw_status aw_mesh_partition(const aw_mesh *mesh, int parts, int *owner, aw_error *error);

#endif
