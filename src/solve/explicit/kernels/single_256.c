#define AW_REAL float
#define AW_VECTOR_BITS 256
#define AW_KERNELS aw_kernels_single_256
#include "solve/explicit/kernels/all.h"
