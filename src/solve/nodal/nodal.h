/* The nodal formulation: the global matrices M, C, K and G, stepped by extended Newmark. */
#ifndef AW_SOLVE_NODAL_NODAL_H
#define AW_SOLVE_NODAL_NODAL_H

#include "solve/stepper.h"

extern const aw_stepper aw_nodal_stepper;

#endif
