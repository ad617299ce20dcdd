#define AW_REAL float
#define AW_VECTOR_BITS 512
#define AW_KERNELS aw_kernels_single_512
#include "methods/explicit/kernels/all.h"
