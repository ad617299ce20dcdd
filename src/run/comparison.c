#include "run/comparison.h"

#include "case/quantity.h"
#include "plan/describe.h"

void aw_announce_reference(const aw_context *context, const char *what, aw_cost cost)
{
    AW_BUFFER(text);
    aw_buffer_print(&text, "%s will cost ", what);
    aw_describe_cost(cost, &text);
    if (!text.failed)
        aw_context_note(context, text.text);
}

aw_status aw_compare_receivers(aw_pool *pool, aw_comparison *out, aw_error *error)
{
    const aw_result *result = out->rounds->solution->result;
    const aw_column *columns = result->columns.items;
    out->count = result->rows;
    out->times = result->times;
    AW_NEW(pool, out->norms, 3 * (size_t)out->count);
    for (int c = 0; c < result->columns.count; c++)
        if (aw_quantities_alike(columns[c].quantity, columns[0].quantity))
            for (int row = 0; row < result->rows; row++) {
                double own = aw_result_history(result, c)[row],
                       other = aw_result_history(out->reference->result, c)[row];
                const double values[] = {own, other, own - other};
                for (int k = 0; k < 3; k++)
                    out->norms[k * out->count + row] =
                        hypot(out->norms[k * out->count + row], values[k]);
            }
    return AW_OK;
}
