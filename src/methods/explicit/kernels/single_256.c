#define AW_REAL float
#define AW_VECTOR_BITS 256
#define AW_KERNELS aw_kernels_single_256
#include "methods/explicit/kernels/all.h"
