/* Compiles the rest of a file for its AW_VECTOR_BITS. It must come before any other header. */
#ifndef AW_BASE_TARGET_H
#define AW_BASE_TARGET_H

#include "base/lanes.h"

#if AW_WIDE_KERNELS && AW_VECTOR_BITS == 256
#pragma GCC target("arch=x86-64-v3")
#elif AW_WIDE_KERNELS && AW_VECTOR_BITS == 512
#pragma GCC target("arch=x86-64-v4")
#endif

#define AW_HAS_WIDTH (AW_WIDE_KERNELS || AW_VECTOR_BITS == 128)

#endif
