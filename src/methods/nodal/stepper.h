/* The stepper of the source paper's system, with nodal stresses. */
#ifndef AW_METHODS_NODAL_STEPPER_H
#define AW_METHODS_NODAL_STEPPER_H

#include "solve/stepper.h"

extern const aw_stepper aw_nodal_stepper;

#endif
