/* The structured grid of a model in 3D.
 *
 * Its lines along z are levels. A level is a height where the ground is flat. Each layer's top has
 * one level, and between those the heights follow evenly. */
#ifndef AW_MESH_BRICK_H
#define AW_MESH_BRICK_H

#include "physics/stretch.h"

/* Cells from `low` up to, but not with, `high`. */
typedef struct {
    int low[3], high[3];
} aw_box;

typedef struct aw_brick {
    const aw_model *model;
    aw_numbers lines[3]; /* with the PML's */
    aw_box all, regular;
    int kinds[3][2];                    /* of each end: free, absorbing or fixed */
    const aw_pml_profile *layers[3][2]; /* of each end's PML; or NULL */
    AW_LIST(aw_layer) knots;            /* the levels at which the heights bend, from the lowest */
    bool uneven;
} aw_brick;

/* The regular domain, from the model's lines. Surfaces that cross are refused. */
aw_status aw_brick_create(aw_pool *pool, const aw_model *model, aw_brick *out, aw_error *error);

/* Adds the planned PML. */
aw_status aw_brick_extrude(aw_pool *pool, aw_brick *brick, aw_error *error);

static inline double aw_box_cells(aw_box box)
{
    return (double)(box.high[0] - box.low[0]) * (box.high[1] - box.low[1]) *
           (box.high[2] - box.low[2]);
}

static inline bool aw_box_holds(const aw_box *box, const int cell[3])
{
    return cell[0] >= box->low[0] && cell[0] < box->high[0] && cell[1] >= box->low[1] &&
           cell[1] < box->high[1] && cell[2] >= box->low[2] && cell[2] < box->high[2];
}

/* What two boxes share, which may have no cells. */
aw_box aw_box_within(aw_box box, aw_box other);

/* Walks through a box, along x first. */
#define AW_FOR_BOX(at, box)                                                                     \
    for (int(at)[3] = {(box).low[0], (box).low[1],                                              \
                       aw_box_cells(box) > 0 ? (box).low[2] : (box).high[2]};                   \
         (at)[2] < (box).high[2]; (void)(++(at)[0] < (box).high[0] ||                           \
                                         ((at)[0] = (box).low[0], ++(at)[1] < (box).high[1]) || \
                                         ((at)[1] = (box).low[1], ++(at)[2])))

static inline aw_range aw_brick_extent(const aw_brick *brick, int axis)
{
    return (aw_range){brick->lines[axis].items[brick->regular.low[axis]],
                      brick->lines[axis].items[brick->regular.high[axis]]};
}

/* In the side layers the surfaces go on level. */
double aw_brick_height(const aw_brick *brick, double x, double y, double level);

/* A cell of the PML has the material of the nearest regular one. */
int aw_brick_material(const aw_brick *brick, const int cell[3]);

/* The PML of each direction that a cell is in, or NULL; and at a point of it, the stretch. */
void aw_brick_layers(const aw_brick *brick, const int cell[3], const aw_pml_profile *out[3]);
void aw_brick_stretch(const aw_brick *brick, const int cell[3], const double at[3],
                      aw_filter out[3]);

typedef struct {
    int cell[3];
    double within[3]; /* from -1 to 1 */
} aw_spot;

/* Finds a point in the regular domain. `material` is as for aw_mesh_locate(). */
bool aw_brick_locate(const aw_brick *brick, const double at[3], int material, aw_spot *out);

/* The cells of one of several processes. */
aw_box aw_brick_part(const aw_brick *brick, int parts, int part);

#endif
