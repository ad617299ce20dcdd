/* The ground as finite differences see it: boxes of one material each, between planes that need
 * not lie on the grid. */
#ifndef AW_METHODS_DIFFERENCES_GROUND_H
#define AW_METHODS_DIFFERENCES_GROUND_H

#include "case/model.h"

typedef struct {
    const aw_model *model;
    aw_range extent[3];   /* beyond it the ground goes on as it is there */
    aw_numbers planes[3]; /* at which the material may change, ascending */
    double omega;         /* the angular frequency at which lossy moduli are compared */
} aw_ground;

aw_status aw_ground_create(aw_pool *pool, const aw_model *model, aw_ground *out, aw_error *error);
int aw_ground_material(const aw_ground *ground, const double at[3]);

/* The end of the piece of `span` that starts at its low end: the next plane, or its high end. */
double aw_ground_piece_end(const aw_ground *ground, int axis, aw_range span);

/* Whether a box holds that material alone. */
bool aw_ground_is_all(const aw_ground *ground, const aw_range box[3], int material);

/* A box around a point that holds its material alone, and that ends within `reach` of it only
 * where another material begins. The point must not be on a plane. */
void aw_ground_room(const aw_ground *ground, const double at[3], double reach, aw_range out[3]);

#endif
