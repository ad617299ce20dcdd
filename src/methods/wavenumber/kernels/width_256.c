#define AW_VECTOR_BITS 256
#define AW_KERNELS aw_wavenumber_kernels_256
#include "methods/wavenumber/kernels/all.h"
