/* A material as the equations see it: transversely isotropic about z, with relaxation. */
#ifndef AW_PHYSICS_MEDIUM_H
#define AW_PHYSICS_MEDIUM_H

#include "base/pool.h"

#include <complex.h>

/* Adds p·s/(s + pole) to the factor on the P moduli, and s likewise to that on the shear ones. */
typedef struct {
    double pole, p, s;
} aw_relaxation;

/* The P moduli are c11, c33 and c13 + 2 c44; the shear moduli are c44 and c66. A fluid's bulk
 * modulus is its c11, c13 and c33. */
typedef struct {
    bool fluid;
    double density, c11, c13, c33, c44, c66;
    double relaxed_p, relaxed_s; /* the factors at s = 0 */
    AW_LIST(aw_relaxation) terms;
} aw_medium;

/* The order of the components of stress and strain. The last strain is the engineering shear. */
enum { AW_RR, AW_TT, AW_ZZ, AW_RZ, AW_TENSOR };

/* Stress from the strains as the P and the shear moduli feel them, for numbers or lanes. */
#define AW_HOOKE(m, p, s, stress)                                                              \
    do {                                                                                       \
        double mixed_ = (m)->c13 + 2 * (m)->c44;                                               \
        __typeof__(*(p)) level_ = (m)->c11 * ((p)[AW_RR] + (p)[AW_TT]) + mixed_ * (p)[AW_ZZ] - \
                                  2 * (m)->c44 * (s)[AW_ZZ];                                   \
        (stress)[AW_RR] = level_ - 2 * (m)->c66 * (s)[AW_TT];                                  \
        (stress)[AW_TT] = level_ - 2 * (m)->c66 * (s)[AW_RR];                                  \
        (stress)[AW_ZZ] = mixed_ * ((p)[AW_RR] + (p)[AW_TT]) + (m)->c33 * (p)[AW_ZZ] -         \
                          2 * (m)->c44 * ((s)[AW_RR] + (s)[AW_TT]);                            \
        (stress)[AW_RZ] = (m)->c44 * (s)[AW_RZ];                                               \
    } while (0)

/* The factors on the P and on the shear moduli at the Laplace variable s. */
void aw_medium_factors(const aw_medium *medium, double complex s, double complex *p,
                       double complex *shear);

/* The elastic medium whose waves travel as this one's do at the angular frequency `omega`. */
aw_medium aw_medium_frozen(const aw_medium *medium, double omega);

/* The larger of the two quality factors at `omega`; infinite without loss. */
double aw_medium_quality(const aw_medium *medium, double omega);

/* Kjartansson's constant Q. An infinite Q is no loss. Frequencies are angular. */
typedef struct {
    double qp, qs, reference;
} aw_constant_q;

/* Gives the medium the fewest relaxation terms that match the law between `low` and `high` with
 * a relative error of at most `goal` in the loss. *misfit is the error reached. Their poles stay
 * near the band, which reaches about 1e-3, unless `widely` lets them go further where need be. */
aw_status aw_medium_fit_q(aw_pool *pool, aw_medium *medium, aw_constant_q law, double low,
                          double high, double goal, bool widely, double *misfit, aw_error *error);

#endif
