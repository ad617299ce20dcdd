#include "base/warnings.h"

#include <string.h>

aw_status aw_warnings_add(aw_pool *pool, aw_warnings *list, const char *code, aw_error *error,
                          const char *format, ...)
{
    aw_error made;
    va_list arguments;
    va_start(arguments, format);
    aw_vprint(made.message, sizeof made.message, format, arguments);
    va_end(arguments);
    for (int i = 0; i < list->count; i++)
        if (strcmp(list->items[i].text, made.message) == 0)
            return AW_OK;
    aw_warning added = {code};
    AW_TRY(aw_pool_print(pool, &added.text, error, "%s", made.message));
    AW_APPEND(pool, *list, added);
    return AW_OK;
}

bool aw_warning_is(const aw_warning *warning, const char *code)
{
    return strcmp(warning->code, code) == 0;
}
