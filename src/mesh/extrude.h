/* Continues the mesh straight on beyond its absorbing edges. */
#ifndef AW_MESH_EXTRUDE_H
#define AW_MESH_EXTRUDE_H

#include "mesh/mesh.h"

/* Adds `count` rows of cells beyond each absorbing edge, with the corners between them. */
typedef struct {
    int count[AW_EDGES];
    double thickness[AW_EDGES];
    bool absorbs;                 /* whether they are a PML, or plain ground */
    const double *ends[AW_EDGES]; /* how far out each row ends; NULL if they are equal */
} aw_margin;
aw_status aw_mesh_extrude(aw_mesh *mesh, const aw_margin *margin, aw_error *error);

#endif
