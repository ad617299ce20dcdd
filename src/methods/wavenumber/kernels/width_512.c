#define AW_VECTOR_BITS 512
#define AW_KERNELS aw_wavenumber_kernels_512
#include "methods/wavenumber/kernels/all.h"
