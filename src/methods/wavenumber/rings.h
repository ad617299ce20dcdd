/* Concentric rings, under Fourier's transform along their axis and his series around it. */
#ifndef AW_METHODS_WAVENUMBER_RINGS_H
#define AW_METHODS_WAVENUMBER_RINGS_H

#include "methods/wavenumber/ground.h"

extern const aw_ground_kind aw_ringed_ground;

#endif
