/* The explicit stepper of an r-z mesh: spectral elements on Lobatto's points, and leapfrog. */
#ifndef AW_SOLVE_EXPLICIT_EXPLICIT_H
#define AW_SOLVE_EXPLICIT_EXPLICIT_H

#include "solve/stepper.h"

extern const aw_stepper aw_explicit_stepper;

/* Collective. The longest stable step of a model whose time.step is a guess at it. */
aw_status aw_explicit_limit(const aw_model *model, const aw_mesh *mesh, const aw_comm *comm,
                            double *limit, aw_error *error);

#endif
