/* The explicit stepper of an r-z mesh: spectral elements on Lobatto's points, and leapfrog. */
#ifndef AW_SOLVE_EXPLICIT_EXPLICIT_H
#define AW_SOLVE_EXPLICIT_EXPLICIT_H

#include "solve/stepper.h"

extern const aw_stepper aw_explicit_stepper;

#endif
