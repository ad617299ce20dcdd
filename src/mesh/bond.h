/* The edges along which a layer can slide on what lies below it. */
#ifndef AW_MESH_BOND_H
#define AW_MESH_BOND_H

#include "mesh/mesh.h"

typedef struct {
    bool under_layer;      /* whether the edge is at the depth of a layer's bond, between solids */
    double stiffness;      /* infinite where it is welded */
    int cell, side;        /* of the cell above */
    const aw_layer *layer; /* whose bond it is, unless it is welded */
} aw_bond;

/* Neither welded nor free to slide. */
static inline bool aw_bond_is_spring(aw_bond bond)
{
    return bond.stiffness > 0 && isfinite(bond.stiffness);
}

aw_bond aw_bond_at(const aw_model *model, const aw_mesh *mesh, int edge);

#endif
