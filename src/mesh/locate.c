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

static bool suits(const aw_model *model, const aw_cell *cell, int material)
{
    if (material >= -1)
        return material == -1 || material == cell->material;
    return aw_cell_medium(model, cell)->fluid == (material == AW_ANY_FLUID);
}

static aw_location locate(const aw_model *model, const aw_mesh *mesh, const aw_range *boxes,
                          const aw_station *point)
{
    aw_point at = point->at;
    aw_location best = {-1, 0, 0};
    double slack = 10 * aw_mesh_slack(mesh), least = INFINITY, least_nudged = INFINITY;
    aw_point nudged = {at.r - copysign(10 * slack, at.r), at.z + 20 * slack};
    for (int c = 0; c < mesh->regular_count; c++) {
        const aw_range *box = &boxes[2 * c];
        if (at.r < box[0].low || at.r > box[0].high || at.z < box[1].low || at.z > box[1].high ||
            !suits(model, &mesh->cells[c], point->material))
            continue;
        aw_location here = {c, 0, 0}, unused = here;
        const aw_shape *shape = &mesh->cells[c].shape;
        double distance = fmax(aw_shape_nearest(shape, at, &here.xi, &here.eta), slack);
        double from_nudged = aw_shape_nearest(shape, nudged, &unused.xi, &unused.eta);
        if (distance < least || (distance == least && from_nudged < least_nudged)) {
            best = here;
            least = distance;
            least_nudged = from_nudged;
        }
    }
    if (best.cell < 0 || least <= slack)
        return best;
    const bool on_side[4] = {best.eta == -1, best.xi == 1, best.eta == 1, best.xi == -1};
    for (int side = 0; side < 4; side++)
        if (on_side[side] && least <= leeway(mesh, &mesh->cells[best.cell], side))
            return best;
    return (aw_location){-1, 0, 0};
}

aw_status aw_mesh_locate(const aw_model *model, const aw_mesh *mesh, const aw_station *points,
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
