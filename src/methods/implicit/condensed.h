/* The stepper of the condensed mixed element, whose one step is also the static solve. */
#ifndef AW_METHODS_IMPLICIT_CONDENSED_H
#define AW_METHODS_IMPLICIT_CONDENSED_H

#include "solve/stepper.h"

extern const aw_stepper aw_condensed_stepper;

/* A drop's force at each step; or NULL. */
const double *aw_condensed_drop(const aw_solver *solver);

#endif
