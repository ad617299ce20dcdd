#define AW_REAL double
#define AW_VECTOR_BITS 128
#define AW_KERNELS aw_kernels_double_128
#include "methods/explicit/kernels/all.h"
