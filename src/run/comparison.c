#include "run/comparison.h"

#include "plan/describe.h"

void aw_announce_reference(const aw_context *context, const char *what, aw_cost cost)
{
    AW_BUFFER(text);
    aw_buffer_print(&text, "%s will cost ", what);
    aw_describe_cost(cost, &text);
    if (!text.failed)
        aw_context_note(context, text.text);
}
