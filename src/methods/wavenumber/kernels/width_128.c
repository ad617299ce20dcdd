#define AW_VECTOR_BITS 128
#define AW_KERNELS aw_wavenumber_kernels_128
#include "methods/wavenumber/kernels/all.h"
