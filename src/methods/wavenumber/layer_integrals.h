/* The integrals that give a station's field in flat layers, for any load. */
#ifndef AW_METHODS_WAVENUMBER_LAYER_INTEGRALS_H
#define AW_METHODS_WAVENUMBER_LAYER_INTEGRALS_H

#include "methods/wavenumber/slices.h"

/* The least rate at which a static field decays with depth, over its wavenumber. */
double aw_layers_least_decay(const aw_model *model);

/* The clearance of each station from each load, at [station·loads + load]; and the least. */
aw_status aw_layer_clearances(aw_pool *pool, const aw_ground *ground, aw_demands demands,
                              double **out, double *nearest, aw_error *error);

/* Fills the list of a ground that has its slices. */
aw_status aw_layer_integrals(aw_pool *pool, aw_ground *ground, const double *clearances,
                             aw_error *error);

#endif
