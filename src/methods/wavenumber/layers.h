/* Flat layers, under Hankel's transform about an axis and Fourier's in plane strain. */
#ifndef AW_METHODS_WAVENUMBER_LAYERS_H
#define AW_METHODS_WAVENUMBER_LAYERS_H

#include "methods/wavenumber/ground.h"

extern const aw_ground_kind aw_layered_ground;

/* The part of its `build` that cuts the slices. `nearest` is the least clearance of a station. */
aw_status aw_layers_prepare(aw_pool *pool, aw_ground *ground, aw_demands demands, double nearest,
                            aw_error *error);

#endif
