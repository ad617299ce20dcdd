/* Constant Q, as relaxation terms. */
#ifndef AW_PHYSICS_CONSTANT_Q_H
#define AW_PHYSICS_CONSTANT_Q_H

#include "case/model.h"

#include <complex.h>

/* Kjartansson's constant Q. An infinite Q is no loss. Frequencies are angular. */
typedef struct {
    double qp, qs, reference;
} aw_constant_q;

/* That of a material that has Q, and its reference frequency. */
aw_constant_q aw_constant_q_of(const aw_material *material);

/* What the law multiplies a modulus by, at the Laplace variable s. */
double complex aw_constant_q_factor(double q, double reference, double complex s);

/* Gives the medium the fewest relaxation terms that match the law between `low` and `high` with
 * a relative error of at most `goal` in the loss. *misfit is the error reached. Their poles stay
 * near the band, which reaches about 1e-3, unless `widely` lets them go further where need be. */
aw_status aw_medium_fit_q(aw_pool *pool, aw_medium *medium, aw_constant_q law, double low,
                          double high, double goal, bool widely, double *misfit, aw_error *error);

#endif
