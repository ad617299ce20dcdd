#include "mesh/facts.h"

#include "mesh/lining.h"
#include "physics/medium.h"

static void gather_cell(const aw_cell *cell, double speed, aw_mesh_facts *out)
{
    aw_frame f = aw_shape_frame(&cell->shape, 0, 0);
    const aw_point spans[2] = {f.along_xi, f.along_eta};
    double length[2];
    for (int k = 0; k < 2; k++) {
        length[k] = 2 * hypot(spans[k].r, spans[k].z);
        double *largest = &out->largest[cell->material][fabs(spans[k].z) > fabs(spans[k].r)];
        *largest = fmax(*largest, length[k]);
    }
    out->frequency = fmax(out->frequency, speed * hypot(length[0], length[1]) / (4 * f.jacobian));
    for (int side = 0; side < 4; side++)
        if (cell->tags[side] & AW_TAG_ABSORBING) {
            int edge = aw_cell_facing(cell, side);
            out->edge[edge].cells++;
            out->edge[edge].size = fmax(out->edge[edge].size, length[1 - side % 2]);
            out->edge[edge].widths[cell->material] += length[side % 2];
        }
    aw_range box[2];
    aw_cell_box(cell, 1e-6, box);
    bool loaded = (cell->tags[0] | cell->tags[1] | cell->tags[2] | cell->tags[3]) >= AW_TAG_CURVE;
    for (int axis = 0; axis < 2 && loaded; axis++)
        out->loaded[axis] = (aw_range){fmin(out->loaded[axis].low, box[axis].low),
                                       fmax(out->loaded[axis].high, box[axis].high)};
}

aw_status aw_mesh_facts_gather(const aw_model *model, const aw_mesh *mesh, aw_mesh_facts *out,
                               aw_error *error)
{
    *out = (aw_mesh_facts){.extent = {mesh->extent[0], mesh->extent[1]},
                           .loaded = {{INFINITY, -INFINITY}, {INFINITY, -INFINITY}},
                           .mirrored = mesh->axis};
    double *speeds = NULL;
    AW_NEW(model->pool, speeds, model->materials.count);
    AW_NEW(model->pool, out->largest, model->materials.count);
    for (int edge = 0; edge < AW_EDGES; edge++)
        AW_NEW(model->pool, out->edge[edge].widths, model->materials.count);
    for (int m = 0; m < model->materials.count; m++)
        speeds[m] = aw_medium_top_speed(&model->materials.items[m].medium);
    for (int c = 0; c < mesh->regular_count; c++) {
        const aw_cell *cell = &mesh->cells[c];
        gather_cell(cell, speeds[cell->material], out);
        out->grazes_axis =
            out->grazes_axis || (aw_is_axisymmetric(model) && aw_cell_grazes_axis(mesh, cell));
        out->terms += (double)aw_cell_medium(model, cell)->terms.count / mesh->regular_count;
    }
    return AW_OK;
}
