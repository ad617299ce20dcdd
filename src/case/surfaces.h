/* The uneven tops of layers in 3D, from maps. */
#ifndef AW_CASE_SURFACES_H
#define AW_CASE_SURFACES_H

#include "case/model.h"

/* Reads the layers' surfaces into the model's coordinates, and gives every layer its level. */
aw_status aw_surfaces_read(aw_model *model, aw_error *error);

/* Refuses a surface whose map lies far from the loads and the receivers. */
aw_status aw_surfaces_check_place(aw_model *model, aw_error *error);

/* The least and the greatest thickness of a layer within the planned domain; NaN if it has no end.
 */
aw_range aw_layer_thicknesses(const aw_model *model, int index);

/* Warns of a layer that its surfaces make far thinner or thicker than the case says. */
aw_status aw_surfaces_warn(aw_model *model, aw_error *error);

#endif
