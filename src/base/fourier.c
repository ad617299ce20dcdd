#include "base/fourier.h"

#include <fftw3.h>
#include <math.h>

int aw_fourier_length(double least)
{
    int length = 16;
    while (2 * length <= least)
        length *= 2;
    return length / 8 * (int)ceil(8 * least / length);
}

static void destroy(void *plan)
{
    fftw_destroy_plan(plan);
}

aw_status aw_fourier_own(aw_pool *pool, void *plan, aw_error *error)
{
    return plan ? aw_pool_adopt(pool, destroy, plan, error) : AW_OUT_OF_MEMORY;
}
