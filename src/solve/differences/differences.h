/* The stepper of finite differences. */
#ifndef AW_SOLVE_DIFFERENCES_DIFFERENCES_H
#define AW_SOLVE_DIFFERENCES_DIFFERENCES_H

#include "solve/stepper.h"

extern const aw_stepper aw_difference_stepper;

#endif
