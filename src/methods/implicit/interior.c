#include "methods/implicit/interior.h"

#include <assert.h>

enum { AHEAD = 64 }; /* how far to fetch ahead, as the factor comes from memory at every step */

/* Column by column, so that only one column is ever written at a time. */
AW_WIDEST static void eliminate(aw_lanes *matrix, bool symmetric, const aw_interior *f)
{
    int size = f->size;
    aw_lanes *own_lower = f->lower;
    for (int j = 0; j < size; j++) {
        aw_lanes *restrict column = matrix + (size_t)j * size;
        const aw_lanes *lower = f->lower;
        for (int k = 0; k < j && k < f->inner; lower += size - ++k) {
            /* Row k of D U: by symmetry, the column that L's came from. */
            aw_lanes times = symmetric ? matrix[(size_t)k * size + j] : column[k];
            if (!symmetric)
                f->upper[lower - f->lower + j - k - 1] = times * f->over_pivots[k];
            for (int i = symmetric ? j : k + 1; i < size; i++)
                column[i] -= lower[i - k - 1] * times;
        }
        if (j >= f->inner)
            continue;
        f->over_pivots[j] = 1 / column[j];
        for (int i = j + 1; i < size; i++)
            *own_lower++ = column[i] * f->over_pivots[j];
    }
}

static size_t packed_size(const aw_interior *f)
{
    return (size_t)f->inner * (2 * f->size - f->inner - 1) / 2;
}

aw_status aw_interior_factor(aw_pool *pool, aw_lanes *matrix, int size, int inner, bool symmetric,
                             aw_interior *out, aw_error *error)
{
    assert(inner >= 0 && inner < size);
    *out = (aw_interior){.size = size, .inner = inner};
    AW_NEW(pool, out->over_pivots, inner);
    AW_NEW(pool, out->lower, packed_size(out));
    out->upper = out->lower;
    if (!symmetric)
        AW_NEW(pool, out->upper, packed_size(out));
    eliminate(matrix, symmetric, out);
    return AW_OK;
}

/* Two columns at a time, which halves the loads and stores of the vector. */
AW_WIDEST void aw_interior_reduce(const aw_interior *factor, aw_lanes *restrict vector)
{
    const aw_lanes *restrict lower = factor->lower;
    int size = factor->size, k = 0;
    for (; k + 1 < factor->inner; k += 2) {
        const aw_lanes *restrict next = lower + size - k - 1;
        aw_lanes first = vector[k], second = vector[k + 1] -= *lower++ * first;
        for (int i = k + 2; i < size; i++)
            vector[i] = vector[i] - *lower++ * first - *next++ * second;
        lower = next;
    }
    if (k < factor->inner)
        for (int i = k + 1; i < size; i++)
            vector[i] -= *lower++ * vector[k];
}

AW_WIDEST void aw_interior_recover(const aw_interior *factor, aw_lanes *restrict vector)
{
    const aw_lanes *restrict upper = factor->upper + packed_size(factor);
    for (int k = factor->inner - 1; k >= 0; k--) {
        /* Several sums hide the latency of an addition, and memory is read in one direction. */
        aw_lanes sums[4] = {vector[k] * factor->over_pivots[k]};
        int i = factor->size - 1;
        for (; i > k + 3; i -= 4, upper -= 4) {
            __builtin_prefetch(upper - AHEAD);
            __builtin_prefetch(upper - AHEAD - 2);
            for (int j = 0; j < 4; j++)
                sums[j] -= upper[-1 - j] * vector[i - j];
        }
        for (; i > k; i--)
            sums[0] -= *--upper * vector[i];
        vector[k] = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    }
}
