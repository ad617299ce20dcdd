#include "study/sweep_cases.h"

#include "base/file.h"
#include "base/limits.h"
#include "study/handles.h"
#include "study/settings.h"
#include "text/json.h"
#include "text/words.h"

const char *aw_factor_value(const aw_factor *f, int index)
{
    return f->values.items[index / f->stride % f->values.count];
}

static aw_status add_factor(aw_sweeper *s, aw_factor added, bool multiplies, aw_error *error)
{
    AW_TRY(aw_case_check_key(s->base, added.key, error));
    if ((double)s->count * (multiplies ? added.values.count : 1) > AW_MAX_SWEEP_CASES)
        return AW_REFUSE("with %s the sweep passes the limit of %d cases; split it", added.key,
                         AW_MAX_SWEEP_CASES);
    for (int k = 0; k < s->factors.count; k++) {
        if (aw_same_word(s->factors.items[k].key, added.key))
            return AW_REFUSE("%s is varied twice; give all its values in one place", added.key);
        s->factors.items[k].stride *= multiplies ? added.values.count : 1;
    }
    s->count *= multiplies ? added.values.count : 1;
    AW_APPEND(s->pool, s->factors, added);
    return AW_OK;
}

static aw_status add_table(aw_sweeper *s, const char *path, aw_error *error)
{
    aw_table *table = NULL;
    AW_TRY(aw_owned_table(s->pool, path, true, 0, &table, error));
    for (int column = 0; column < aw_table_column_count(table); column++) {
        aw_factor added = {aw_table_column_name(table, column), {0}, 1};
        if (!*added.key)
            continue;
        for (int row = 0; row < aw_table_row_count(table); row++)
            AW_APPEND(s->pool, added.values, aw_table_text(table, row, column));
        if (add_factor(s, added, s->factors.count == 0, error) != AW_OK)
            return AW_REFUSE("%s:%d: each column must be a key of the case, so remove any that "
                             "holds only notes: %s",
                             path, aw_table_header_line(table), error ? error->message : "");
    }
    return AW_OK;
}

aw_status aw_sweep_gather(aw_sweeper *s, const aw_sweep_options *how, aw_error *error)
{
    if (!s->options->folder)
        return AW_REFUSE("a sweep needs a folder for its results; set options.folder");
    if (!how->table && !how->vary_count)
        return AW_REFUSE("there is nothing to sweep; give --vary KEY=V1,V2,... or --table FILE");
    AW_TRY(aw_case_check_key(s->base, "", error));
    if (how->table)
        AW_TRY(add_table(s, how->table, error));
    for (int i = 0; i < how->vary_count; i++) {
        aw_factor added = {.stride = 1};
        AW_TRY(aw_split_setting(s->pool, how->vary[i], "--vary KEY=V1,V2,...", &added.key,
                                &added.values, error));
        AW_TRY(add_factor(s, added, true, error));
    }
    return AW_OK;
}

aw_status aw_sweep_case(aw_pool *pool, const aw_sweeper *s, int index, aw_case **out,
                        aw_error *error)
{
    AW_TRY(aw_owned_case(pool, s->base, out, error));
    for (int k = 0; k < s->factors.count; k++) {
        const aw_factor *f = &s->factors.items[k];
        AW_TRY(aw_case_set(*out, f->key, aw_factor_value(f, index), error));
    }
    return AW_OK;
}

aw_status aw_sweep_path(aw_pool *pool, const aw_sweeper *s, int index, const char *name,
                        const char **path, aw_error *error)
{
    return aw_pool_print(pool, path, error, "%s/%04d%s%s", s->options->folder, index + 1,
                         *name ? "/" : "", name);
}

json_t *aw_sweep_summary(aw_pool *pool, const aw_sweeper *s, int index)
{
    AW_PLAIN_LOCALE;
    const char *path = NULL, *histories = NULL;
    if (aw_sweep_path(pool, s, index, "summary.json", &path, NULL) ||
        aw_sweep_path(pool, s, index, "receivers.csv", &histories, NULL) ||
        !aw_file_exists(histories))
        return NULL;
    json_t *summary = json_load_file(path, 0, NULL);
    return aw_json_keep(pool, summary, NULL) == AW_OK ? summary : NULL;
}
