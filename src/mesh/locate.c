#include "mesh/locate.h"

static bool is_wall(const aw_mesh *mesh, aw_joint joint)
{
    return joint.cell[1] < 0 ||
           mesh->cells[joint.cell[0]].material != mesh->cells[joint.cell[1]].material;
}

/* How far the curve that a side stands for may lie from it: nothing for a straight wall. The
 * curve shows in the side's own bulge, or in gentle turns to the next sides of the wall. */
static double leeway(const aw_mesh *mesh, const aw_cell *cell, int side)
{
    if (!is_wall(mesh, mesh->joints[cell->edge[side]]))
        return 0;
    aw_point normal, other;
    aw_shape_on_side(&cell->shape, side, 0, &normal);
    double turn = 0, length = aw_shape_side_length(&cell->shape, side);
    for (int e = 0; e < mesh->edge_count; e++) {
        aw_joint joint = mesh->joints[e];
        const aw_cell *next = &mesh->cells[joint.cell[0]];
        aw_point middle = aw_cell_point(next, joint.side[0], 1), own = aw_cell_point(cell, side, 1);
        if (!is_wall(mesh, joint) || hypot(middle.r - own.r, middle.z - own.z) > 2.5 * length)
            continue;
        aw_shape_on_side(&next->shape, joint.side[0], 0, &other);
        double angle = fabs(atan((normal.r * other.z - normal.z * other.r) /
                                 (normal.r * other.r + normal.z * other.z)));
        turn = angle < 0.7 ? fmax(turn, angle) : turn;
    }
    return 0.3 * turn * length + 0.2 * aw_shape_side_bulge(&cell->shape, side);
}

/* Of two cells that both hold a point, whether the first is the upper one, or else the inner. */
static bool is_preferred(const aw_cell *cell, const aw_cell *other, aw_point at)
{
    double step = 1e3 * fmin(aw_cell_slack(cell), aw_cell_slack(other)), xi = 0, eta = 0;
    aw_point nudged = {at.r - copysign(step, at.r), at.z + 2 * step};
    return aw_shape_nearest(&cell->shape, nudged, &xi, &eta) <
           aw_shape_nearest(&other->shape, nudged, &xi, &eta);
}

static aw_location locate(const aw_model *model, const aw_mesh *mesh, const aw_range *boxes,
                          const aw_view *point)
{
    aw_point at = point->at;
    aw_location best = {-1, 0, 0};
    double least = INFINITY;
    for (int c = 0; c < mesh->regular_count && !mesh->cells[c].mode; c++) {
        const aw_range *box = &boxes[2 * c];
        const aw_cell *cell = &mesh->cells[c];
        if (at.r < box[0].low || at.r > box[0].high || at.z < box[1].low || at.z > box[1].high ||
            !aw_material_suits(model, cell->material, point->material))
            continue;
        aw_location here = {c, 0, 0};
        double distance = aw_shape_nearest(&cell->shape, at, &here.xi, &here.eta);
        distance = distance <= 10 * aw_cell_slack(cell) ? 0 : distance;
        if (distance < least || (distance == least && best.cell >= 0 &&
                                 is_preferred(cell, &mesh->cells[best.cell], at))) {
            best = here;
            least = distance;
        }
    }
    if (best.cell < 0 || least == 0)
        return best;
    const bool on_side[4] = {best.eta == -1, best.xi == 1, best.eta == 1, best.xi == -1};
    for (int side = 0; side < 4; side++)
        if (on_side[side] && least <= leeway(mesh, &mesh->cells[best.cell], side))
            return best;
    return (aw_location){-1, 0, 0};
}

aw_status aw_mesh_locate(const aw_model *model, const aw_mesh *mesh, const aw_view *points,
                         int count, aw_location *out, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_range *boxes = NULL;
    AW_NEW(&scratch, boxes, 2 * (size_t)mesh->regular_count);
    for (int c = 0; c < mesh->regular_count; c++)
        aw_cell_box(&mesh->cells[c], 0.2, &boxes[2 * c]);
    for (int i = 0; i < count; i++)
        out[i] = locate(model, mesh, boxes, &points[i]);
    return AW_OK;
}
