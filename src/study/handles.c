#include "study/handles.h"

#include <stdlib.h>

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
RELEASER(drops)
RELEASER(trials)

aw_status aw_owned_session(aw_pool *pool, const aw_session *whole, int workers, aw_session **out,
                           aw_error *error)
{
    int sharing = workers > 1 && aw_session_size(whole) == 1 ? workers : 1;
    AW_TRY(aw_session_create_deferred(true, out, error));
    aw_session_set_threads(*out, (int)fmax((double)aw_session_threads(whole) / sharing, 1));
    return aw_pool_adopt(pool, release_session, *out, error);
}

aw_status aw_owned_case(aw_pool *pool, const aw_case *original, aw_case **out, aw_error *error)
{
    AW_TRY(aw_case_copy(original, out, error));
    return aw_pool_adopt(pool, release_case, *out, error);
}

aw_status aw_owned_plan(aw_pool *pool, aw_session *session, const aw_case *subject, aw_plan **out,
                        aw_error *error)
{
    AW_TRY(aw_plan_create(session, subject, out, error));
    return aw_pool_adopt(pool, release_plan, *out, error);
}

aw_status aw_owned_trials(aw_pool *pool, aw_session *session, const aw_case *subject, int count,
                          const char *const *keys, aw_trials **out, aw_error *error)
{
    AW_TRY(aw_trials_create(session, subject, count, keys, out, error));
    return aw_pool_adopt(pool, release_trials, *out, error);
}

aw_status aw_owned_trial_plan(aw_pool *pool, aw_trials *trials, const double *values, aw_plan **out,
                              aw_error *error)
{
    AW_TRY(aw_trials_plan(trials, values, out, error));
    return aw_pool_adopt(pool, release_plan, *out, error);
}

aw_status aw_owned_trial(aw_pool *pool, aw_trials *trials, const double *values,
                         const aw_options *options, aw_result **out, aw_error *error)
{
    AW_TRY(aw_trials_run(trials, values, options, out, error));
    return aw_pool_adopt(pool, release_result, *out, error);
}

aw_status aw_owned_table(aw_pool *pool, const char *path, bool keyed, int block, aw_table **out,
                         aw_error *error)
{
    AW_TRY(keyed ? aw_table_read_keyed(path, out, error) : aw_table_read(path, block, out, error));
    return aw_pool_adopt(pool, release_table, *out, error);
}

aw_status aw_owned_folder(aw_pool *pool, const char *path, int count, const char *const *names,
                          aw_folder **out, aw_error *error)
{
    AW_TRY(aw_folder_open(path, count, names, out, error));
    return aw_pool_adopt(pool, release_folder, *out, error);
}

aw_status aw_owned_drops(aw_pool *pool, const char *path, const char *columns, aw_drops **out,
                         aw_error *error)
{
    AW_TRY(aw_drops_read(path, columns, out, error));
    return aw_pool_adopt(pool, release_drops, *out, error);
}

aw_status aw_owned_json(aw_pool *pool, const aw_case *subject, const char *key, json_t **out,
                        aw_error *error)
{
    char *text = NULL;
    AW_TRY(aw_case_as_json(subject, key, &text, error));
    *out = json_loads(text, JSON_DECODE_ANY | JSON_ALLOW_NUL, NULL);
    free(text);
    return aw_json_keep(pool, *out, error);
}

aw_status aw_owned_lean_case(aw_pool *pool, const aw_case *original, aw_case **out, aw_error *error)
{
    static const char *const spared[][2] = {{"output.snapshots", "0"},
                                            {"output.energy", "false"},
                                            {"output.segy", "false"},
                                            {"output.interval", "null"}};
    if (aw_case_has(original, "output.window"))
        return AW_REFUSE("output.window is for run, verify, sweep and log, as this command needs "
                         "the error of whole histories; remove it");
    AW_TRY(aw_owned_case(pool, original, out, error));
    for (int k = 0; k < AW_COUNT(spared); k++)
        AW_TRY(aw_case_set(*out, spared[k][0], spared[k][1], error));
    return AW_OK;
}

aw_status aw_tighten(aw_case *subject, aw_error *error)
{
    double tolerance = 0;
    AW_TRY(aw_case_get_number(subject, "tolerance", &tolerance, error));
    return aw_case_set_number(subject, "tolerance", fmin(tolerance, 1e-3), error);
}

aw_status aw_hand_over_report(aw_buffer *text, char **report, aw_error *error)
{
    if (text->failed)
        return AW_OUT_OF_MEMORY;
    if (report) {
        *report = text->text;
        *text = (aw_buffer){0};
    }
    return AW_OK;
}

aw_status aw_make_list(aw_case *subject, const char *key, json_t *first, aw_error *error)
{
    AW_SCRATCH(scratch);
    json_t *own = NULL, *list = first ? json_pack("[o]", first) : json_array();
    const char *text = NULL;
    AW_TRY(aw_json_keep(&scratch, list, error));
    AW_TRY(aw_owned_json(&scratch, subject, key, &own, error));
    if (!first && !json_is_object(own))
        return AW_OK;
    (json_is_object(own) ? json_array_append : json_array_extend)(list, own);
    AW_TRY(aw_json_text(&scratch, json_incref(list), &text, error));
    return aw_case_set(subject, key, text, error);
}
