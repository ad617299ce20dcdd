/* The stepper of finite differences. */
#ifndef AW_SOLVE_DIFFERENCES_DIFFERENCES_H
#define AW_SOLVE_DIFFERENCES_DIFFERENCES_H

#include "solve/stepper.h"

extern const aw_stepper aw_difference_stepper;

/* Warns of the moments and the receivers whose strain the planned grid cannot give. */
aw_status aw_differences_warn(aw_model *model, aw_error *error);

#endif
