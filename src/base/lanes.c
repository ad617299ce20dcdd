#include "base/lanes.h"

#include <stdlib.h>

int aw_vector_bits(void)
{
    const char *given = getenv("AXIWAVE_VECTORS");
    long most = given && *given ? strtol(given, NULL, 10) : 512;
#if AW_WIDE_KERNELS
    if (most >= 512 && __builtin_cpu_supports("x86-64-v4"))
        return 512;
    if (most >= 256 && __builtin_cpu_supports("x86-64-v3"))
        return 256;
#endif
    (void)most;
    return 128;
}
