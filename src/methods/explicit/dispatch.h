/* Picks among the compiled kernels. */
#ifndef AW_METHODS_EXPLICIT_DISPATCH_H
#define AW_METHODS_EXPLICIT_DISPATCH_H

#include "methods/explicit/engine.h"

/* The widest that this processor runs. AXIWAVE_VECTORS, at 128 or 256, holds it below that. */
const aw_kernels *aw_kernels_for(bool single);

#endif
