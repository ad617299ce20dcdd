/* What the users of FFTW share. */
#ifndef AW_BASE_FOURIER_H
#define AW_BASE_FOURIER_H

#include "base/pool.h"

/* An even length from `least` on that has only small factors. */
int aw_fourier_length(double least);

/* Hands an fftw_plan to the pool. A null one means that the memory ran out. */
aw_status aw_fourier_own(aw_pool *pool, void *plan, aw_error *error);

#endif
