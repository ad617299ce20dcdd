/* The quadrilaterals, without their polynomial order. Every process holds them all. */
#ifndef AW_MESH_MESH_H
#define AW_MESH_MESH_H

#include "case/model.h"
#include "element/shape.h"

#include <stdint.h>

/* What a cell's side belongs to. Curve k of the model is AW_TAG_CURVE << k. */
enum { AW_TAG_FIXED = 1, AW_TAG_ABSORBING = 2, AW_TAG_OUTER = 4, AW_TAG_CURVE = 8 };

typedef struct {
    aw_shape shape;
    uint64_t tags[4];
    int vertex[4]; /* row by row, as a square of 2 by 2 */
    int edge[4];
    int material, mode;
    int label;            /* the element's number in the user's file */
    unsigned char layers; /* the PMLs that it is in, as for aw_stretch_at() */
    bool outside;         /* beyond the regular domain */
} aw_cell;

/* An edge, as a side of one cell or of two; on the boundary cell[1] is -1. */
typedef struct {
    int cell[2], side[2];
} aw_joint;

typedef struct {
    aw_pool *pool;
    aw_cell *cells; /* the regular ones first */
    aw_joint *joints;
    int cell_count, regular_count, vertex_count, edge_count;
    aw_range extent[2];     /* of the regular domain, along r and z */
    bool axis;              /* r = 0 is the axis, or a plane of symmetry */
    struct aw_brick *brick; /* in 3D, in place of the cells; `extent` is then along x and z */
} aw_mesh;

static inline const aw_medium *aw_cell_medium(const aw_model *model, const aw_cell *cell)
{
    return &model->materials.items[cell->material].medium;
}

static inline int aw_cell_vertex(const aw_cell *cell, int side, int end)
{
    return cell->vertex[aw_side_node(side, end, 2)];
}

/* Point 0, 1 or 2 along a side. */
static inline aw_point aw_cell_point(const aw_cell *cell, int side, int k)
{
    return cell->shape.node[aw_side_node(side, k, 3)];
}

/* The cell of the regular domain on the other side of a side; or NULL. */
static inline const aw_cell *aw_cell_beyond(const aw_mesh *mesh, const aw_cell *cell, int side)
{
    const int *both = mesh->joints[cell->edge[side]].cell;
    int other = both[&mesh->cells[both[0]] == cell];
    return other >= 0 && other < mesh->regular_count ? &mesh->cells[other] : NULL;
}

/* Lengths below this are rounding, in and near a cell. */
double aw_cell_slack(const aw_cell *cell);

bool aw_cell_on_axis(const aw_mesh *mesh, const aw_cell *cell, int side);

/* The edge of a domain that a side faces, or -1 if it is curved or slanted. */
int aw_cell_facing(const aw_cell *cell, int side);

/* The least box that holds the cell's nodes, widened by `margin` times its longer side. */
void aw_cell_box(const aw_cell *cell, double margin, aw_range box[2]);

/* Numbers the edges and finds their cells. *clash is -1, or a cell that overlaps a neighbour. */
aw_status aw_mesh_connect(aw_mesh *mesh, int *clash, aw_error *error);

/* The same for cells that axiwave made, which never overlap. */
aw_status aw_mesh_connect_sound(aw_mesh *mesh, aw_error *error);

/* Makes the mesh that many separate copies of itself, before it has a margin. */
aw_status aw_mesh_stack(aw_mesh *mesh, int modes, aw_error *error);

#endif
