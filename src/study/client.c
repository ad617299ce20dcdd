#include "study/client.h"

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

#define RELEASER(kind)                       \
    static void release_##kind(void *handle) \
    {                                        \
        aw_##kind##_destroy(handle);         \
    }
RELEASER(session)
RELEASER(case)
RELEASER(plan)
RELEASER(result)
RELEASER(table)
RELEASER(folder)

aw_status aw_client_session(aw_pool *pool, aw_session **out, aw_error *error)
{
    AW_TRY(aw_session_create_alone(out, error));
    return aw_pool_adopt(pool, release_session, *out, error);
}

aw_status aw_client_case(aw_pool *pool, const aw_case *original, aw_case **out, aw_error *error)
{
    AW_TRY(aw_case_copy(original, out, error));
    return aw_pool_adopt(pool, release_case, *out, error);
}

aw_status aw_client_plan(aw_pool *pool, aw_session *session, const aw_case *subject, aw_plan **out,
                         aw_error *error)
{
    AW_TRY(aw_plan_create(session, subject, out, error));
    return aw_pool_adopt(pool, release_plan, *out, error);
}

aw_status aw_client_run(aw_pool *pool, aw_session *session, const aw_case *subject,
                        const aw_options *options, aw_result **out, aw_error *error)
{
    AW_TRY(aw_run(session, subject, options, out, error));
    return aw_pool_adopt(pool, release_result, *out, error);
}

aw_status aw_client_table(aw_pool *pool, const char *path, bool keyed, int block, aw_table **out,
                          aw_error *error)
{
    AW_TRY(keyed ? aw_table_read_keyed(path, out, error) : aw_table_read(path, block, out, error));
    return aw_pool_adopt(pool, release_table, *out, error);
}

aw_status aw_client_folder(aw_pool *pool, const char *path, int count, const char *const *names,
                           aw_folder **out, aw_error *error)
{
    AW_TRY(aw_folder_open(path, count, names, out, error));
    return aw_pool_adopt(pool, release_folder, *out, error);
}

aw_status aw_client_report(aw_buffer *text, char **report, aw_error *error)
{
    if (text->failed)
        return AW_OUT_OF_MEMORY;
    if (report) {
        *report = text->text;
        *text = (aw_buffer){0};
    }
    return AW_OK;
}
