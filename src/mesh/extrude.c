#include "mesh/extrude.h"

#include "mesh/keymap.h"

#include <string.h>

static bool absorbs_towards(const aw_cell *cell, int side, int edge)
{
    return cell->tags[side] & AW_TAG_ABSORBING && aw_cell_facing(cell, side) == edge;
}

/* Where an absorbing edge ends, the flank of its extrusion is what the next boundary edge is.
 * If that absorbs too, its own extrusion fills the corner. */
static void find_flanks(const aw_mesh *mesh, int edge, uint64_t *flank)
{
    for (int e = 0; e < mesh->edge_count; e++) {
        aw_joint joint = mesh->joints[e];
        const aw_cell *cell = &mesh->cells[joint.cell[0]];
        if (joint.cell[1] >= 0 || absorbs_towards(cell, joint.side[0], edge))
            continue;
        for (int end = 0; end < 2; end++)
            flank[aw_cell_vertex(cell, joint.side[0], end)] |=
                cell->tags[joint.side[0]] & (AW_TAG_CURVE - 1);
    }
}

/* How far out the start (0), the middle or the end (2) of a row is. */
static double depth_of(const aw_margin *margin, int edge, int row, int k)
{
    const double *ends = margin->ends[edge];
    if (!ends)
        return (row + k / 2.0) * (margin->thickness[edge] / margin->count[edge]);
    return ((2 - k) * (row ? ends[row - 1] : 0) + k * ends[row]) / 2;
}

static aw_status extrude_edge(aw_mesh *mesh, const aw_margin *margin, int edge, aw_error *error)
{
    AW_SCRATCH(scratch);
    int bases = 0, rows = margin->count[edge], old_count = mesh->cell_count;
    for (int c = 0; c < old_count; c++)
        for (int side = 0; side < 4; side++)
            bases += absorbs_towards(&mesh->cells[c], side, edge);
    if (!bases || !rows)
        return AW_OK;
    uint64_t *flank = NULL;
    aw_keymap vertices;
    AW_NEW(&scratch, flank, mesh->vertex_count);
    AW_TRY(aw_keymap_create(&scratch, 2 * (size_t)bases * rows, &vertices, error));
    find_flanks(mesh, edge, flank);
    const aw_cell *old = mesh->cells;
    AW_NEW(mesh->pool, mesh->cells, old_count + (size_t)bases * rows);
    memcpy(mesh->cells, old, (size_t)old_count * sizeof *old);

    double sign = aw_edge_sign(edge);
    aw_point stride = aw_edge_is_radial(edge) ? (aw_point){sign, 0} : (aw_point){0, sign};
    for (int index = 0; index < 4 * old_count; index++) {
        const aw_cell *base = &old[index / 4];
        int side = index % 4;
        if (!absorbs_towards(base, side, edge))
            continue;
        mesh->cells[index / 4].tags[side] = 0;
        /* ξ points out, and η runs counterclockwise along the base. */
        bool flip = side >= 2;
        const int ends[2] = {aw_cell_vertex(base, side, flip), aw_cell_vertex(base, side, !flip)};
        for (int row = 0; row < rows; row++) {
            aw_cell *cell = &mesh->cells[mesh->cell_count++];
            *cell = (aw_cell){
                .material = base->material,
                .mode = base->mode,
                .label = base->label,
                .outside = true,
                .layers = margin->absorbs ? base->layers | 1U << edge : 0,
                .tags = {flank[ends[0]], row == rows - 1 ? AW_TAG_OUTER : 0, flank[ends[1]], 0}};
            for (int k = 0; k < 9; k++) {
                aw_point foot = aw_cell_point(base, side, flip ? 2 - k / 3 : k / 3);
                double out = depth_of(margin, edge, row, k % 3);
                cell->shape.node[k] = (aw_point){foot.r + out * stride.r, foot.z + out * stride.z};
            }
            for (int k = 0; k < 4; k++)
                cell->vertex[k] =
                    row + k % 2 == 0 ? ends[k / 2]
                                     : mesh->vertex_count +
                                           aw_keymap_number(&vertices, ends[k / 2], row + k % 2, 0);
        }
    }
    mesh->vertex_count += vertices.count;
    return aw_mesh_connect_sound(mesh, error);
}

aw_status aw_mesh_extrude(aw_mesh *mesh, const aw_margin *margin, aw_error *error)
{
    for (int edge = 0; edge < AW_EDGES; edge++)
        AW_TRY(extrude_edge(mesh, margin, edge, error));
    return AW_OK;
}
