#define AW_REAL float
#define AW_VECTOR_BITS 128
#define AW_KERNELS aw_kernels_single_128
#include "methods/explicit/kernels/all.h"
