/* Cutting elements into quadrilaterals that still conform. */
#ifndef AW_MESH_SPLIT_H
#define AW_MESH_SPLIT_H

#include "mesh/keymap.h"
#include "mesh/mesh.h"

/* Counterclockwise. Node 3 + k is the middle of side k, which runs from corner k to the next. */
typedef struct {
    aw_point node[6];
    uint64_t tags[3];
    int vertex[3], material, label;
} aw_triangle;

/* These append to the mesh's cells, and number the new vertices in `vertices`. `serial` must
 * differ from call to call. */
void aw_split_cell(const aw_cell *cell, int across, int up, int serial, aw_keymap *vertices,
                   aw_mesh *mesh);
void aw_split_triangle(const aw_triangle *triangle, int serial, aw_keymap *vertices, aw_mesh *mesh);

/* Divides cells as mesh.size and mesh.refine ask, and each side of those into `cuts` again, unless
 * that gives more than `most`. */
aw_status aw_mesh_refine(const aw_model *model, aw_mesh *mesh, int cuts, double most,
                         aw_error *error);

#endif
