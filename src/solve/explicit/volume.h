/* The explicit stepper of a brick: hexahedral spectral elements, and leapfrog. */
#ifndef AW_SOLVE_EXPLICIT_VOLUME_H
#define AW_SOLVE_EXPLICIT_VOLUME_H

#include "solve/stepper.h"

extern const aw_stepper aw_volume_stepper;

#endif
