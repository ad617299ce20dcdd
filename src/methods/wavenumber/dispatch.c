#include "methods/wavenumber/dispatch.h"

extern const aw_wavenumber_kernels aw_wavenumber_kernels_128, aw_wavenumber_kernels_256,
    aw_wavenumber_kernels_512;

const aw_wavenumber_kernels *aw_wavenumber_kernels_here(void)
{
#if AW_WIDE_KERNELS
    int bits = aw_vector_bits();
    if (bits > 128)
        return bits > 256 ? &aw_wavenumber_kernels_512 : &aw_wavenumber_kernels_256;
#endif
    return &aw_wavenumber_kernels_128;
}
