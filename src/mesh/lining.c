#include "mesh/lining.h"

/* The part of its neighbours' distance by which a vertex leaves the axis. */
static const double share = 0.35;

/* A vertex on the axis, and its twin beside it. */
typedef struct {
    int twin;             /* 0 if it has none */
    int rails, rail;      /* the boundaries and interfaces that leave it, and the last one's edge */
    double room;          /* the least r of a corner beside it */
    aw_point at[3], rest; /* from the axis to the twin; and the new middle of the rail */
    uint64_t tags;
} foot;

static aw_point corner_of(const aw_cell *cell, int k)
{
    return cell->shape.node[k % 2 * 2 + k / 2 * 6];
}

bool aw_cell_grazes_axis(const aw_mesh *mesh, const aw_cell *cell)
{
    int corners = 0, sides = 0;
    for (int k = 0; k < 4; k++) {
        corners += corner_of(cell, k).r == 0;
        sides += aw_cell_on_axis(mesh, cell, k);
    }
    return corners != 2 * sides;
}

/* A twin on a boundary or an interface must stay on it. */
static void find_rail(const aw_mesh *mesh, int edge, foot *feet)
{
    const aw_joint *joint = &mesh->joints[edge];
    const aw_cell *cell = &mesh->cells[joint->cell[0]];
    int side = joint->side[0];
    bool plain = joint->cell[1] >= 0 && mesh->cells[joint->cell[1]].material == cell->material &&
                 !cell->tags[side];
    if (!plain && !aw_cell_on_axis(mesh, cell, side))
        for (int end = 0; end < 2; end++) {
            foot *f = &feet[aw_cell_vertex(cell, side, end)];
            if (!f->twin)
                continue;
            double t = share * f->room / fmax(aw_cell_point(cell, side, 2 - 2 * end).r, f->room),
                   sign = end ? -1 : 1;
            aw_point normal;
            f->rails++;
            f->rail = edge;
            f->tags = cell->tags[side];
            for (int k = 1; k < 3; k++)
                f->at[k] = aw_shape_on_side(&cell->shape, side, sign * (k * t - 1), &normal);
            f->rest = aw_shape_on_side(&cell->shape, side, sign * t, &normal);
        }
}

static void draw_back(aw_cell *cell, const foot *feet)
{
    const aw_cell old = *cell;
    for (int k = 0; k < 4; k++) {
        const foot *f = &feet[old.vertex[k]];
        if (f->twin)
            for (int node = 0; node < 9; node++) {
                int row = node / 3;
                double weight = (k % 2 ? node % 3 : 2 - node % 3) * (k / 2 ? row : 2 - row) / 4.0;
                cell->shape.node[node].r += weight * (f->at[2].r - f->at[0].r);
                cell->shape.node[node].z += weight * (f->at[2].z - f->at[0].z);
            }
        cell->vertex[k] = f->twin ? f->twin : old.vertex[k];
    }
    for (int k = 0; k < 8; k++) {
        const foot *f = &feet[aw_cell_vertex(&old, k / 2, k % 2)];
        if (f->rails && f->rail == old.edge[k / 2])
            cell->shape.node[aw_side_node(k / 2, 1, 3)] = f->rest;
    }
}

static aw_cell lining_of(const aw_cell *old, int side, const foot *feet)
{
    bool down = aw_cell_point(old, side, 0).z > aw_cell_point(old, side, 2).z;
    const int ends[] = {aw_cell_vertex(old, side, down), aw_cell_vertex(old, side, !down)};
    const foot *low = &feet[ends[0]], *high = &feet[ends[1]];
    aw_cell cell = {.vertex = {ends[0], low->twin, ends[1], high->twin},
                    .tags = {low->tags, 0, high->tags, old->tags[side]},
                    .material = old->material,
                    .label = old->label};
    double offset = aw_cell_point(old, side, 1).z - (low->at[0].z + high->at[0].z) / 2;
    for (int k = 0; k < 3; k++) {
        cell.shape.node[k] = low->at[k];
        cell.shape.node[3 + k] = (aw_point){(low->at[k].r + high->at[k].r) / 2,
                                            (low->at[k].z + high->at[k].z) / 2 + offset};
        cell.shape.node[6 + k] = high->at[k];
    }
    return cell;
}

static bool is_sound(const aw_cell *cell)
{
    bool sound = true;
    for (int k = 0; k < 25; k++) {
        int row = k / 5;
        sound = sound && aw_shape_frame(&cell->shape, k % 5 / 2.0 - 1, row / 2.0 - 1).jacobian > 0;
    }
    return sound;
}

aw_status aw_mesh_line_axis(aw_mesh *mesh, aw_error *error)
{
    AW_SCRATCH(scratch);
    foot *feet = NULL;
    aw_mesh lined = *mesh;
    bool grazes = false, sound = true;
    int added = 0;
    AW_NEW(&scratch, feet, mesh->vertex_count);
    for (int k = 0; k < 4 * mesh->cell_count; k++) {
        const aw_cell *cell = &mesh->cells[k / 4];
        aw_point at = corner_of(cell, k % 4);
        foot *f = &feet[cell->vertex[k % 4]];
        added += aw_cell_on_axis(mesh, cell, k % 4);
        if (at.r != 0)
            continue;
        grazes = grazes || aw_cell_grazes_axis(mesh, cell);
        if (!f->twin)
            *f = (foot){.twin = lined.vertex_count++, .room = INFINITY};
        for (int other = 0; other < 4; other++)
            f->room =
                corner_of(cell, other).r > 0 ? fmin(f->room, corner_of(cell, other).r) : f->room;
        for (int i = 0; i < 3; i++)
            f->at[i] = (aw_point){i * share * f->room / 2, at.z};
    }
    if (!grazes)
        return AW_OK;
    for (int edge = 0; edge < mesh->edge_count; edge++)
        find_rail(mesh, edge, feet);
    for (int v = 0; v < mesh->vertex_count; v++)
        sound = sound && feet[v].rails < 2;
    AW_NEW(mesh->pool, lined.cells, mesh->cell_count + added);
    for (int c = 0; c < mesh->cell_count; c++) {
        lined.cells[c] = mesh->cells[c];
        draw_back(&lined.cells[c], feet);
        for (int side = 0; side < 4; side++)
            if (aw_cell_on_axis(mesh, &mesh->cells[c], side)) {
                lined.cells[c].tags[side] = 0;
                lined.cells[lined.cell_count++] = lining_of(&mesh->cells[c], side, feet);
            }
    }
    for (int c = 0; c < lined.cell_count; c++)
        sound = sound && is_sound(&lined.cells[c]);
    if (!sound)
        return AW_OK;
    lined.regular_count = lined.cell_count;
    *mesh = lined;
    return aw_mesh_connect_sound(mesh, error);
}
