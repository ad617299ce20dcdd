#include "methods/explicit/dispatch.h"

extern const aw_kernels aw_kernels_single_128, aw_kernels_single_256, aw_kernels_single_512;
extern const aw_kernels aw_kernels_double_128, aw_kernels_double_256, aw_kernels_double_512;

const aw_kernels *aw_kernels_for(bool single)
{
#if AW_WIDE_KERNELS
    int bits = aw_vector_bits();
    if (bits >= 512)
        return single ? &aw_kernels_single_512 : &aw_kernels_double_512;
    if (bits >= 256)
        return single ? &aw_kernels_single_256 : &aw_kernels_double_256;
#endif
    return single ? &aw_kernels_single_128 : &aw_kernels_double_128;
}
