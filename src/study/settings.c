#include "study/settings.h"

#include "text/words.h"

#include <string.h>

aw_status aw_split_list(aw_pool *pool, const char *text, aw_texts *values, aw_error *error)
{
    *values = (aw_texts){0};
    int depth = 0;
    char quote = 0;
    for (const char *c = text; text; c++) {
        if (*c == quote && *c)
            quote = 0;
        else if (!quote && (*c == '"' || *c == '\'') && c == text + strspn(text, " "))
            quote = *c;
        else if (!quote)
            depth += (*c == '[' || *c == '{') - (*c == ']' || *c == '}');
        if (*c && (*c != ',' || depth > 0 || quote))
            continue;
        const char *value = NULL;
        AW_TRY(aw_pool_print(pool, &value, error, "%.*s", (int)(c - text), text));
        AW_APPEND(pool, *values, aw_trim((char *)value));
        text = *c ? c + 1 : NULL;
    }
    return AW_OK;
}

aw_status aw_split_setting(aw_pool *pool, const char *setting, const char *form, const char **key,
                           aw_texts *values, aw_error *error)
{
    const char *sign = strchr(setting, '=');
    if (!sign || sign == setting)
        return AW_REFUSE("'%s' has no key; write %s", setting, form);
    AW_TRY(aw_pool_print(pool, key, error, "%.*s", (int)(sign - setting), setting));
    *key = aw_trim((char *)*key);
    AW_TRY(aw_split_list(pool, sign + 1, values, error));
    for (int i = 0; i < values->count; i++)
        if (!*values->items[i])
            return AW_REFUSE("'%s' has an empty value; write %s", setting, form);
    return AW_OK;
}
