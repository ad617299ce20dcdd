#include "mesh/inspect.h"

#define REFUSE(...) AW_REFUSE_MESH(model, __VA_ARGS__)

void aw_mesh_say(aw_error *error, const aw_model *model, const char *format, ...)
{
    char text[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    aw_vprint(text, sizeof text, format, arguments);
    va_end(arguments);
    aw_node_say(error, model->file, aw_node_nearest(model->root, "mesh.file"), "in %s, %s",
                model->mesh.file, text);
}

static aw_phrase place(const aw_cell *cell, aw_point at)
{
    return aw_phrase_of("element %d at r = %g m, z = %g m", cell->label, at.r, at.z);
}

/* A corner may be flat, as no quadrature point lies on it. */
static bool is_tangled(const aw_cell *cell)
{
    double centre = aw_shape_frame(&cell->shape, 0, 0).jacobian;
    for (int i = 0; i <= 6; i++)
        for (int j = 0; j <= 6; j++) {
            double jacobian = aw_shape_frame(&cell->shape, i / 3.0 - 1, j / 3.0 - 1).jacobian;
            if (!(centre > 0 && jacobian > (i % 6 || j % 6 ? 1e-9 : -1e-6) * centre))
                return true;
        }
    for (int side = 0; side < 4; side++)
        if (aw_cell_vertex(cell, side, 0) == aw_cell_vertex(cell, side, 1))
            return true;
    return false;
}

/* A boundary edge that lies on another cell is a crack that the user did not mean. */
static aw_status check_touching(const aw_model *model, const aw_mesh *mesh, aw_error *error)
{
    typedef struct {
        aw_joint joint;
        aw_range box[2];
    } rim;
    AW_SCRATCH(scratch);
    AW_LIST(rim) rims = {0};
    for (int e = 0; e < mesh->edge_count; e++)
        if (mesh->joints[e].cell[1] < 0) {
            rim found = {.joint = mesh->joints[e]};
            aw_cell_box(&mesh->cells[found.joint.cell[0]], 0.1, found.box);
            AW_APPEND(&scratch, rims, found);
        }
    for (int i = 0; i < rims.count; i++) {
        aw_joint own = rims.items[i].joint;
        const aw_cell *cell = &mesh->cells[own.cell[0]];
        aw_point middle = aw_cell_point(cell, own.side[0], 1);
        double near = 1e-6 * aw_shape_side_length(&cell->shape, own.side[0]), xi = 0, eta = 0;
        for (int k = 0; k < rims.count; k++) {
            const aw_range *box = rims.items[k].box;
            const aw_cell *other = &mesh->cells[rims.items[k].joint.cell[0]];
            if (middle.r >= box[0].low && middle.r <= box[0].high && middle.z >= box[1].low &&
                middle.z <= box[1].high && other != cell &&
                aw_shape_nearest(&other->shape, middle, &xi, &eta) < near)
                return REFUSE("%s ('%s') touches element %d ('%s') without sharing nodes; let the "
                              "surfaces share one curve, with Coherence or BooleanFragments",
                              place(cell, middle).text, model->materials.items[cell->material].name,
                              other->label, model->materials.items[other->material].name);
        }
    }
    return AW_OK;
}

/* The side of the bounding box that a joint lies on; or -1. The axis is none. */
static int outer_edge(const aw_model *model, const aw_mesh *mesh, aw_joint joint)
{
    const aw_cell *cell = &mesh->cells[joint.cell[0]];
    const aw_range *box = mesh->extent;
    aw_point at = aw_cell_point(cell, joint.side[0], 1);
    int edge = joint.cell[1] < 0 ? aw_cell_facing(cell, joint.side[0]) : -1;
    if (edge < 0 || (edge == AW_LEFT && aw_is_axisymmetric(model)))
        return -1;
    const aw_range *span = &box[!aw_edge_is_radial(edge)];
    double gap =
        (aw_edge_is_radial(edge) ? at.r : at.z) - (aw_edge_sign(edge) > 0 ? span->high : span->low);
    return fabs(gap) > 1e-7 * fmax(box[0].high - box[0].low, box[1].high - box[1].low) ? -1 : edge;
}

static aw_status check_absorbing(const aw_model *model, const aw_mesh *mesh, aw_joint joint,
                                 aw_error *error)
{
    const aw_cell *cell = &mesh->cells[joint.cell[0]];
    aw_point at = aw_cell_point(cell, joint.side[0], 1);
    if (outer_edge(model, mesh, joint) < 0)
        return REFUSE("the absorbing curve beside %s is not a straight outer edge along r or z; "
                      "enclose the model in a rectangle, and name its far sides",
                      place(cell, at).text);
    if (cell->tags[joint.side[0]] != AW_TAG_ABSORBING)
        return REFUSE("the absorbing curve beside %s is also fixed or loaded; keep it in one group",
                      place(cell, at).text);
    return AW_OK;
}

static aw_status check_curves(const aw_model *model, const aw_mesh *mesh, aw_error *error)
{
    uint64_t seen = 0;
    for (int e = 0; e < mesh->edge_count; e++) {
        aw_joint joint = mesh->joints[e];
        const aw_cell *cell = &mesh->cells[joint.cell[0]];
        uint64_t tags = cell->tags[joint.side[0]];
        seen |= tags;
        if (tags & AW_TAG_ABSORBING)
            AW_TRY(check_absorbing(model, mesh, joint, error));
        int solids = 0;
        for (int k = 0; k < 2 && joint.cell[k] >= 0; k++)
            solids += !aw_cell_medium(model, &mesh->cells[joint.cell[k]])->fluid;
        if (tags >= AW_TAG_CURVE && solids != 1)
            return REFUSE("the loaded curve beside %s has a solid on %s; a pressure needs a solid "
                          "on one side",
                          place(cell, aw_cell_point(cell, joint.side[0], 1)).text,
                          solids ? "both sides" : "neither side");
    }
    for (int k = 0; k < model->curves.count; k++)
        if (!(seen & (uint64_t)AW_TAG_CURVE << k))
            return REFUSE("the curve '%s' is not the edge of any element; make it part of a "
                          "surface's outline",
                          model->curves.items[k]);
    if ((model->mesh.absorbing.count && !(seen & AW_TAG_ABSORBING)) ||
        (model->mesh.fixed.count && !(seen & AW_TAG_FIXED)))
        return REFUSE("an absorbing or fixed curve is not the edge of any element; make it part of "
                      "a surface's outline");
    return AW_OK;
}

/* In plane strain, a plain edge along r = 0 with all else to its right is a plane of symmetry. */
static bool has_mirror(const aw_mesh *mesh)
{
    aw_mesh trial = *mesh;
    trial.axis = mesh->extent[0].low == 0;
    bool plain = false;
    for (int c = 0; c < mesh->cell_count; c++)
        for (int side = 0; side < 4; side++)
            if (aw_cell_on_axis(&trial, &mesh->cells[c], side)) {
                if (mesh->cells[c].tags[side])
                    return false;
                plain = true;
            }
    return plain;
}

aw_status aw_mesh_inspect(const aw_model *model, aw_mesh *mesh, aw_error *error)
{
    mesh->extent[0] = mesh->extent[1] = (aw_range){INFINITY, -INFINITY};
    for (int c = 0; c < mesh->cell_count; c++) {
        const aw_cell *cell = &mesh->cells[c];
        if (is_tangled(cell))
            return REFUSE("%s is tangled or flat; mesh more finely there, or optimise the mesh",
                          place(cell, cell->shape.node[4]).text);
        aw_range box[2];
        aw_cell_box(cell, 0, box);
        for (int axis = 0; axis < 2; axis++)
            mesh->extent[axis] = (aw_range){fmin(mesh->extent[axis].low, box[axis].low),
                                            fmax(mesh->extent[axis].high, box[axis].high)};
    }
    int clash = -1;
    AW_TRY(aw_mesh_connect(mesh, &clash, error));
    if (clash >= 0)
        return REFUSE("%s is tangled: it overlaps a neighbour; remove doubled surfaces, or mesh "
                      "more finely there",
                      place(&mesh->cells[clash], mesh->cells[clash].shape.node[4]).text);
    mesh->axis = aw_is_axisymmetric(model) || has_mirror(mesh);
    AW_TRY(check_touching(model, mesh, error));
    return check_curves(model, mesh, error);
}

aw_status aw_mesh_warn_of_gaps(aw_model *model, const aw_mesh *mesh, aw_error *error)
{
    bool absorbs[AW_EDGES] = {false};
    const aw_joint *bare[AW_EDGES] = {NULL};
    for (const aw_joint *joint = mesh->joints; joint < mesh->joints + mesh->edge_count; joint++) {
        const aw_cell *cell = &mesh->cells[joint->cell[0]];
        int edge = outer_edge(model, mesh, *joint);
        if (edge < 0 || aw_cell_on_axis(mesh, cell, joint->side[0]))
            continue;
        absorbs[edge] = absorbs[edge] || cell->tags[joint->side[0]] & AW_TAG_ABSORBING;
        bare[edge] = cell->tags[joint->side[0]] ? bare[edge] : joint;
    }
    /* A free top is the ground's surface. */
    for (int edge = 0; edge < AW_EDGES; edge++) {
        bool between = edge == AW_BOTTOM ? absorbs[AW_SIDE] && absorbs[AW_LEFT]
                                         : edge != AW_TOP && absorbs[AW_BOTTOM];
        if (!bare[edge] || !(absorbs[edge] || between || (edge != AW_TOP && absorbs[AW_TOP])))
            continue;
        aw_point at = aw_cell_point(&mesh->cells[bare[edge]->cell[0]], bare[edge]->side[0], 1);
        AW_TRY(AW_WARN(
            model, "free-edge",
            "the mesh's %s is left free at r = %g m, z = %g m, beside absorbing curves, so it "
            "reflects; add it to those or, if it is meant to, to a Physical Curve(\"free\")",
            aw_edge_names[edge], at.r, at.z));
    }
    return AW_OK;
}
