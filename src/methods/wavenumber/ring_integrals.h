/* The integrals that give a station's field in concentric rings, for any load. */
#ifndef AW_METHODS_WAVENUMBER_RING_INTEGRALS_H
#define AW_METHODS_WAVENUMBER_RING_INTEGRALS_H

#include "methods/wavenumber/radial.h"

/* The clearance of each station from each load, at [station·loads + load]; and each load's least.
 */
aw_status aw_ring_clearances(aw_pool *pool, const aw_ground *ground, aw_demands demands,
                             double **out, double **least, aw_error *error);

/* Fills the list of a ground that has its systems, and gives those their loads and readings. */
aw_status aw_ring_integrals(aw_pool *pool, aw_ground *ground, const double *clearances,
                            aw_error *error);

#endif
