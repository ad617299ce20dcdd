#include "mesh/bond.h"

/* The layer with a bond whose underside is at that height; or NULL. */
static const aw_layer *layer_above(const aw_model *model, double z)
{
    double level = 0;
    for (int i = 0; i < model->domain.layers.count; i++) {
        const aw_layer *layer = &model->domain.layers.items[i];
        level -= layer->thickness;
        if (aw_given(layer->bond) && !aw_are_apart(level, z))
            return layer;
    }
    return NULL;
}

/* Whether a region runs through a point of an interface, and so welds it. One that ends there does
 * not. */
static bool is_crossed(const aw_model *model, const aw_mesh *mesh, aw_point at)
{
    double breadth = 1e-8 * fabs(at.z);
    at.r = fmax(fmin(at.r, mesh->extent[0].high * (1 - 1e-9)), mesh->extent[0].low * (1 - 1e-9));
    const aw_region *above = aw_model_region_at(model, (aw_point){at.r, at.z + breadth});
    return above && above == aw_model_region_at(model, (aw_point){at.r, at.z - breadth});
}

aw_bond aw_bond_at(const aw_model *model, const aw_mesh *mesh, int edge)
{
    aw_bond bond = {.stiffness = INFINITY};
    aw_joint joint = mesh->joints[edge];
    const aw_cell *cell = &mesh->cells[joint.cell[0]];
    double z = aw_cell_point(cell, joint.side[0], 0).z;
    const aw_layer *layer = layer_above(model, z);
    if (!layer || z != aw_cell_point(cell, joint.side[0], 2).z)
        return bond;
    int upper = cell->shape.node[4].z < z, lower = joint.cell[!upper];
    bond.cell = joint.cell[upper];
    bond.side = joint.side[upper];
    /* What lies beyond domain.z is left out, with its bonds. */
    if (bond.cell < 0 || z >= mesh->extent[1].high ||
        (lower < 0 ? !(cell->tags[bond.side] & AW_TAG_FIXED) : z <= mesh->extent[1].low))
        return bond;
    const aw_medium *above = aw_cell_medium(model, &mesh->cells[bond.cell]);
    bond.under_layer =
        !above->fluid && (lower < 0 || !aw_cell_medium(model, &mesh->cells[lower])->fluid);
    /* A bond whose slip would be lost in rounding is welded too. */
    if (bond.under_layer && !is_crossed(model, mesh, aw_cell_point(cell, joint.side[0], 1)) &&
        layer->bond * layer->thickness < 1e8 * above->c44) {
        bond.stiffness = layer->bond;
        bond.layer = layer;
    }
    return bond;
}
