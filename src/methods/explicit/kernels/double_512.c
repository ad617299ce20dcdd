#define AW_REAL double
#define AW_VECTOR_BITS 512
#define AW_KERNELS aw_kernels_double_512
#include "methods/explicit/kernels/all.h"
