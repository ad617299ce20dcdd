#include "mesh/mesh.h"

#include "mesh/keymap.h"

#include <assert.h>

bool aw_cell_on_axis(const aw_mesh *mesh, const aw_cell *cell, int side)
{
    return mesh->axis && aw_cell_point(cell, side, 0).r == 0 &&
           aw_cell_point(cell, side, 1).r == 0 && aw_cell_point(cell, side, 2).r == 0;
}

int aw_cell_facing(const aw_cell *cell, int side)
{
    int facing = -1;
    for (int end = -1; end <= 1; end += 2) {
        aw_point n;
        aw_shape_on_side(&cell->shape, side, end, &n);
        int here = fabs(n.z) <= 1e-6 * fabs(n.r)   ? (n.r > 0 ? AW_SIDE : AW_LEFT)
                   : fabs(n.r) <= 1e-6 * fabs(n.z) ? (n.z > 0 ? AW_TOP : AW_BOTTOM)
                                                   : -1;
        facing = end < 0 || here == facing ? here : -1;
    }
    return facing;
}

void aw_cell_box(const aw_cell *cell, double margin, aw_range box[2])
{
    box[0] = box[1] = (aw_range){INFINITY, -INFINITY};
    for (int k = 0; k < 9; k++) {
        const double x[2] = {cell->shape.node[k].r, cell->shape.node[k].z};
        for (int axis = 0; axis < 2; axis++) {
            box[axis].low = x[axis] < box[axis].low ? x[axis] : box[axis].low;
            box[axis].high = x[axis] > box[axis].high ? x[axis] : box[axis].high;
        }
    }
    margin *= fmax(box[0].high - box[0].low, box[1].high - box[1].low);
    for (int axis = 0; axis < 2; axis++)
        box[axis] = (aw_range){box[axis].low - margin, box[axis].high + margin};
}

/* The vertex at which a side starts when the cell is walked counterclockwise. */
static int walk_start(const aw_cell *cell, int side)
{
    return aw_cell_vertex(cell, side, side >= 2);
}

aw_status aw_mesh_connect(aw_mesh *mesh, int *clash, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_keymap edges;
    AW_TRY(aw_keymap_create(&scratch, 4 * (size_t)mesh->cell_count, &edges, error));
    for (int c = 0; c < mesh->cell_count; c++)
        for (int side = 0; side < 4; side++) {
            aw_cell *cell = &mesh->cells[c];
            cell->edge[side] = aw_keymap_on_edge(&edges, aw_cell_vertex(cell, side, 0),
                                                 aw_cell_vertex(cell, side, 1), 1, 2);
        }
    mesh->edge_count = edges.count;
    AW_NEW(mesh->pool, mesh->joints, edges.count);
    for (int e = 0; e < edges.count; e++)
        mesh->joints[e] = (aw_joint){{-1, -1}, {0, 0}};
    *clash = -1;
    for (int c = 0; c < mesh->cell_count; c++)
        for (int side = 0; side < 4; side++) {
            aw_joint *joint = &mesh->joints[mesh->cells[c].edge[side]];
            int k = joint->cell[0] >= 0;
            /* Neighbours walk their common edge in opposite directions. */
            if (k && (joint->cell[1] >= 0 ||
                      walk_start(&mesh->cells[c], side) ==
                          walk_start(&mesh->cells[joint->cell[0]], joint->side[0])))
                *clash = c;
            joint->cell[k] = c;
            joint->side[k] = side;
        }
    return AW_OK;
}

aw_status aw_mesh_connect_sound(aw_mesh *mesh, aw_error *error)
{
    int clash = -1;
    AW_TRY(aw_mesh_connect(mesh, &clash, error));
    assert(clash < 0);
    return AW_OK;
}

double aw_cell_slack(const aw_cell *cell)
{
    aw_point centre = cell->shape.node[4];
    return 1e-8 *
               fmin(aw_shape_side_length(&cell->shape, 0), aw_shape_side_length(&cell->shape, 1)) +
           1e-13 * (fabs(centre.r) + fabs(centre.z));
}

aw_status aw_mesh_stack(aw_mesh *mesh, int modes, aw_error *error)
{
    if (modes == 1)
        return AW_OK;
    const aw_cell *first = mesh->cells;
    int count = mesh->cell_count;
    AW_NEW(mesh->pool, mesh->cells, (size_t)modes * count);
    for (int c = 0; c < modes * count; c++) {
        aw_cell *cell = &mesh->cells[c];
        *cell = first[c % count];
        cell->mode = c / count;
        for (int k = 0; k < 4; k++)
            cell->vertex[k] += cell->mode * mesh->vertex_count;
    }
    mesh->cell_count = mesh->regular_count = modes * count;
    mesh->vertex_count *= modes;
    return aw_mesh_connect_sound(mesh, error);
}
