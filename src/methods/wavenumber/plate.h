/* A rigid plate on flat layers, by Galerkin's method. Its tractions are sums of terms that have the
 * rim's singularity, and whose transforms are spherical Bessel functions. */
#ifndef AW_METHODS_WAVENUMBER_PLATE_H
#define AW_METHODS_WAVENUMBER_PLATE_H

#include "case/quantity.h"
#include "methods/wavenumber/slices.h"

typedef struct aw_plate_terms {
    int count;
    int *integrals; /* of each pair of terms, for each kernel */
} aw_plate_terms;

/* Gives a ground that has its slices the plate's terms, and lists their integrals. */
aw_status aw_plate_integrals(aw_pool *pool, aw_ground *ground, aw_demands demands, aw_error *error);

/* From the list's values at one frequency: the stiffnesses of the massless plate, of which a case
 * without an impedance gets only the first; and each pressure's share of a vertical force. */
void aw_plate_solve(const aw_ground *ground, const double complex *integrals,
                    double complex stiffnesses[AW_STIFFNESSES], double complex *shares);

#endif
