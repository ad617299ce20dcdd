/* The kernels of wavenumber integration, for the AW_VECTOR_BITS of the file that includes this. */
#include "base/target.h"

#if AW_HAS_WIDTH

#include "methods/wavenumber/kernels/layers.h"
#include "methods/wavenumber/kernels/oscillations.h"
#include "methods/wavenumber/kernels/rings.h"
#include "methods/wavenumber/kernels/table.h"

static void slope_of_k(int order, const aw_panel_values *z, aw_panel_values *out)
{
    for (int lane = 0; lane < AW_PANEL; lane += LANES)
        store(log_slope_of_k(order,
                             (cvec){*(const vec *)(z->re + lane), *(const vec *)(z->im + lane)}),
              out, lane);
}

const aw_wavenumber_kernels AW_KERNELS = {evaluate_layers,   layers_have_slower, evaluate_rings,
                                          rings_have_slower, oscillate,          weighted_sum,
                                          slope_of_k};

#endif
