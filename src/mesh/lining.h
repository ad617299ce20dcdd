/* The explicit method's rule for the axis needs elements that lie along it. */
#ifndef AW_MESH_LINING_H
#define AW_MESH_LINING_H

#include "mesh/mesh.h"

/* Whether a cell meets the axis in a corner that no side of it on the axis ends in. */
bool aw_cell_grazes_axis(const aw_mesh *mesh, const aw_cell *cell);

/* If any cell does, draws the mesh back from the axis, and fills the gap with a column of cells.
 * Boundaries and interfaces keep their shape. Where that cannot be done, the mesh stays as it is.
 */
aw_status aw_mesh_line_axis(aw_mesh *mesh, aw_error *error);

#endif
