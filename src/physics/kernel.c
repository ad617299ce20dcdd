#include "physics/kernel.h"

#include <assert.h>

/* With none or one relaxation term. */
static int count_taken(bool fluid, bool circumferential, aw_form form, int terms)
{
    static const aw_stretch_filters filters;
    static const aw_newmark scheme;
    aw_lanes histories[128] = {{0}};
    aw_medium medium = {.fluid = fluid, .density = 1, .c11 = 1};
    medium.terms.items = &(aw_relaxation){0};
    medium.terms.count = terms;
    const aw_law law = {&medium, &scheme, 1, 1, &(aw_recurrence){0}};
    aw_quadrature_point point = {.law = &law, .filters = &filters, .history = histories};
    aw_value_gradient in[AW_COMPONENTS] = {{{0}}}, out[AW_COMPONENTS];
    aw_kernel(&point, fluid, circumferential, form, in, out, AW_RECALL);
    assert(point.history <= histories + AW_COUNT(histories));
    return (int)(point.history - histories);
}

int aw_kernel_histories(const aw_medium *medium, bool circumferential, aw_form form)
{
    int own = count_taken(medium->fluid, circumferential, form, 0);
    return own + medium->terms.count * (count_taken(medium->fluid, circumferential, form, 1) - own);
}
