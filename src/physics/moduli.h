/* A material's complex moduli at a value s of the Laplace variable. */
#ifndef AW_PHYSICS_MODULI_H
#define AW_PHYSICS_MODULI_H

#include "physics/medium.h"

/* What multiplies the P moduli, and the shear moduli. */
typedef struct {
    double complex p, shear;
} aw_factors;

typedef struct {
    double complex c11, c13, c33, c44, c66;
    double density;
} aw_moduli;

/* 1/x, without C's slow care for infinities. */
static inline double complex aw_reciprocal(double complex x)
{
    return conj(x) / (creal(x) * creal(x) + cimag(x) * cimag(x));
}

/* Constant Q is its law itself here, and not the relaxation terms that stand for it in time. */
aw_factors aw_material_factors(const aw_material *material, double complex s);

/* The height matters in a graded medium. */
aw_moduli aw_moduli_at(const aw_medium *medium, double z, aw_factors factors);

/* Two uniform halves make a graded slice exact to the fourth order: the commutator-free Magnus
 * method. Each is Backus's average of the slice's two Gauss points, with this share of the nearer.
 */
#define AW_NEARER_GAUSS_POINT 1.0773502691896257 /* 1/2 + √3/3 */

/* Backus's average of thin beds, where `share` is that of the first. */
aw_moduli aw_moduli_mix(aw_moduli a, aw_moduli b, double share);

/* Stress from strain, in the order of physics/kinematics.h. */
void aw_moduli_stress(const aw_moduli *m, const double complex strain[AW_TENSOR],
                      double complex stress[AW_TENSOR]);

/* Fills a solid's strains, stresses and pressure among the solved quantities. */
void aw_moduli_read(const aw_moduli *m, const double complex strain[AW_TENSOR],
                    double complex *out);

typedef struct {
    double slow, fast; /* bounds on the speeds of the body waves */
    double decay; /* the least rate of a static field along z, over its wavenumber; at most 1 */
} aw_speeds;

aw_speeds aw_speeds_of(const aw_medium *medium, aw_factors factors);

#endif
