/* The stepper of finite differences. */
#ifndef AW_METHODS_DIFFERENCES_STEPPER_H
#define AW_METHODS_DIFFERENCES_STEPPER_H

#include "solve/stepper.h"

enum { AW_MOST_SHOWN = 1000000 }; /* nodes in a snapshot */

extern const aw_stepper aw_difference_stepper;

#endif
