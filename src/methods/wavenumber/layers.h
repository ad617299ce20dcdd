/* Flat layers, under Hankel's transform about an axis and Fourier's in plane strain. */
#ifndef AW_METHODS_WAVENUMBER_LAYERS_H
#define AW_METHODS_WAVENUMBER_LAYERS_H

#include "methods/wavenumber/ground.h"

extern const aw_ground_kind aw_layered_ground;

#endif
