#define AW_REAL double
#define AW_VECTOR_BITS 256
#define AW_KERNELS aw_kernels_double_256
#include "solve/explicit/kernels/all.h"
