/* Solves a scheme's frequencies, over the processes and their threads. */
#ifndef AW_METHODS_WAVENUMBER_INTEGRATOR_H
#define AW_METHODS_WAVENUMBER_INTEGRATOR_H

#include "methods/method.h"

extern const aw_integrator aw_wavenumber_integrator;

#endif
