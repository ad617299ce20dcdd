/* The condensed formulation: stresses are eliminated point by point and interiors element by
 * element, and each step solves for the new displacement of the skeleton. */
#ifndef AW_SOLVE_IMPLICIT_CONDENSED_H
#define AW_SOLVE_IMPLICIT_CONDENSED_H

#include "solve/stepper.h"

extern const aw_stepper aw_condensed_stepper;

#endif
