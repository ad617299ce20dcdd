/* The stepper of spectral elements in 3D. */
#ifndef AW_METHODS_EXPLICIT_VOLUME_STEPPER_H
#define AW_METHODS_EXPLICIT_VOLUME_STEPPER_H

#include "solve/stepper.h"

extern const aw_stepper aw_volume_stepper;

/* As aw_method has it. */
aw_status aw_volume_find_limit(const aw_model *model, const aw_mesh *mesh, const aw_comm *comm,
                               double *limit, aw_error *error);

#endif
