/* The steady motion on a mesh at one frequency, which may be 0. One process solves it. MUMPS takes
 * the complex system as a real one of twice its size. */
#ifndef AW_SOLVE_STEADY_H
#define AW_SOLVE_STEADY_H

#include "case/columns.h"
#include "solve/stepper.h"

#include <complex.h>

typedef struct aw_steady aw_steady;

/* `motion` is one of a plate's stiffnesses. The first is the case's own, with any loads, and only
 * it has receivers. */
aw_status aw_steady_create(aw_pool *pool, const aw_model *model, const aw_mesh *mesh,
                           const aw_location *places, int motion, aw_steady **out, aw_error *error);

/* Solves at s = iω. With a plate it gives the massless one's stiffness. */
aw_status aw_steady_solve(aw_steady *own, double complex s, double complex *stiffness,
                          aw_error *error);

/* Adds the values of those columns in the last solve. */
void aw_steady_read(aw_steady *own, const aw_columns *columns, double complex *out);

aw_stepper_report aw_steady_report(const aw_steady *own);

#endif
