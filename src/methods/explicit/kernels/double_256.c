#define AW_REAL double
#define AW_VECTOR_BITS 256
#define AW_KERNELS aw_kernels_double_256
#include "methods/explicit/kernels/all.h"
