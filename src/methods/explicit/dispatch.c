#include "methods/explicit/dispatch.h"

#include <stdlib.h>

extern const aw_kernels aw_kernels_single_128, aw_kernels_single_256, aw_kernels_single_512;
extern const aw_kernels aw_kernels_double_128, aw_kernels_double_256, aw_kernels_double_512;

static int widest_bits(void)
{
#if AW_WIDE_KERNELS
    return __builtin_cpu_supports("x86-64-v4")   ? 512
           : __builtin_cpu_supports("x86-64-v3") ? 256
                                                 : 128;
#else
    return 128;
#endif
}

const aw_kernels *aw_kernels_for(bool single)
{
    const char *most = getenv("AXIWAVE_VECTORS");
    long bits = most && *most ? strtol(most, NULL, 10) : 512;
    bits = bits < widest_bits() ? bits : widest_bits();
#if AW_WIDE_KERNELS
    if (bits >= 512)
        return single ? &aw_kernels_single_512 : &aw_kernels_double_512;
    if (bits >= 256)
        return single ? &aw_kernels_single_256 : &aw_kernels_double_256;
#endif
    (void)bits;
    return single ? &aw_kernels_single_128 : &aw_kernels_double_128;
}
