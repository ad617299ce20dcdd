/* Chooses the kernels for this processor. */
#ifndef AW_METHODS_WAVENUMBER_DISPATCH_H
#define AW_METHODS_WAVENUMBER_DISPATCH_H

#include "methods/wavenumber/kernels/table.h"

const aw_wavenumber_kernels *aw_wavenumber_kernels_here(void);

#endif
