#include "solve/plate.h"

#include "solve/loads.h"

aw_fourier_mode aw_plate_mode(int motion)
{
    return (aw_fourier_mode){.order = motion == AW_ROCKING_STIFFNESS ||
                                      motion == AW_HORIZONTAL_STIFFNESS,
                             .circumferential = motion != AW_VERTICAL_STIFFNESS};
}

/* Every tie lies within one side, to its outer end, so no process needs another's unknown. */
static aw_status tie_side(aw_pool *pool, const aw_space *space, int motion, int c, int side,
                          aw_plate_ties *out, aw_error *error)
{
    static const double stiffer = 1e7; /* than the ground under the plate */
    const aw_cell *cell = &space->mesh->cells[c];
    int n = space->basis.n,
        last = aw_cell_point(cell, side, 0).r < aw_cell_point(cell, side, 2).r ? n - 1 : 0,
        kind = motion == AW_TORSIONAL_STIFFNESS    ? AW_AROUND
               : motion == AW_HORIZONTAL_STIFFNESS ? AW_RADIAL
                                                   : AW_VERTICAL;
    bool turns = motion == AW_ROCKING_STIFFNESS || motion == AW_TORSIONAL_STIFFNESS;
    double radius = space->model->loads.items->radius,
           end = aw_cell_point(cell, side, last ? 2 : 0).r,
           stiffness = stiffer * radius * aw_cell_medium(space->model, cell)->c33;
    aw_local outer = aw_space_unknown(space, c, aw_side_node(side, last, n), kind);
    for (int i = 0; i < (motion == AW_HORIZONTAL_STIFFNESS ? 2 : 1) * n; i++) {
        aw_point normal;
        double share =
            turns ? aw_shape_on_side(&cell->shape, side, space->basis.nodes[i % n], &normal).r / end
                  : 1;
        aw_local own =
            aw_space_unknown(space, c, aw_side_node(side, i % n, n), i < n ? kind : AW_AROUND);
        if (own != outer && own != space->skeleton)
            AW_APPEND(pool, out->ties,
                      (aw_tie){{own, outer},
                               {stiffness, -stiffness * share, -stiffness * share,
                                stiffness * share * share}});
    }
    out->rim = end > radius * (1 - 1e-9) ? outer : out->rim;
    return AW_OK;
}

aw_status aw_plate_tie(aw_pool *pool, const aw_space *space, int motion, aw_plate_ties *out,
                       aw_error *error)
{
    const aw_model *model = space->model;
    *out = (aw_plate_ties){.rim = -1};
    for (int k = 0; k < 4 * space->mesh->regular_count; k++) {
        aw_range part;
        if (space->slot[k / 4] >= 0 &&
            aw_side_is_under_disk(model, space->mesh, model->loads.items,
                                  &space->mesh->cells[k / 4], k % 4, &part))
            AW_TRY(tie_side(pool, space, motion, k / 4, k % 4, out, error));
    }
    return AW_OK;
}
