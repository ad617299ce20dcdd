/* Ground that the case does not spell out as materials: profiles, graded layers and voids. */
#ifndef AW_CASE_VALIDATE_GROUND_H
#define AW_CASE_VALIDATE_GROUND_H

#include "case/model.h"

/* After the case's own materials. It adds those of the voids, and then a profile's beds. */
aw_status aw_validate_ground(aw_model *model, aw_error *error);

/* Gives a layer with `to` a material of its own. */
aw_status aw_validate_grading(aw_model *model, int index, aw_error *error);

#endif
