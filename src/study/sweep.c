#include "base/json.h"
#include "base/limits.h"
#include "base/system.h"
#include "study/client.h"

#include <math.h>
#include <string.h>

/* Case i takes values[i / stride % count]. A table's columns share a stride. */
typedef struct {
    const char *key;
    aw_texts values;
    int stride;
} factor;

typedef struct {
    enum { NOT_RUN, SOLVED, KEPT, FAILED, INTERRUPTED } state;
    char message[508];
} outcome;

typedef struct {
    aw_pool *pool;
    aw_session *alone;
    const aw_case *base;
    const aw_options *options;
    AW_LIST(factor) factors;
    int count, current;
} sweep;

static const char *value_of(const factor *f, int index)
{
    return f->values.items[index / f->stride % f->values.count];
}

static aw_status add_factor(sweep *s, factor added, bool multiplies, aw_error *error)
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

static aw_status add_table(sweep *s, const char *path, aw_error *error)
{
    aw_table *table = NULL;
    AW_TRY(aw_client_table(s->pool, path, true, 0, &table, error));
    for (int column = 0; column < aw_table_column_count(table); column++) {
        factor added = {aw_table_column_name(table, column), {0}, 1};
        if (!*added.key)
            continue;
        for (int row = 0; row < aw_table_row_count(table); row++)
            AW_APPEND(s->pool, added.values, aw_table_text(table, row, column));
        if (add_factor(s, added, s->factors.count == 0, error) != AW_OK)
            return AW_REFUSE("%s: in the header: %s", path, error ? error->message : "");
    }
    return AW_OK;
}

static aw_status gather_factors(sweep *s, const aw_sweep_options *how, aw_error *error)
{
    if (!s->options->folder)
        return AW_REFUSE("a sweep needs a folder for its results; set options.folder");
    if (!how->table && !how->vary_count)
        return AW_REFUSE("there is nothing to sweep; give --vary KEY=V1,V2,... or --table FILE");
    AW_TRY(aw_case_check_key(s->base, "", error));
    if (how->table)
        AW_TRY(add_table(s, how->table, error));
    for (int i = 0; i < how->vary_count; i++) {
        factor added = {.stride = 1};
        AW_TRY(aw_split_setting(s->pool, how->vary[i], "--vary KEY=V1,V2,...", &added.key,
                                &added.values, error));
        AW_TRY(add_factor(s, added, true, error));
    }
    return AW_OK;
}

static aw_status make_case(aw_pool *pool, const sweep *s, int index, aw_case **out, aw_error *error)
{
    AW_TRY(aw_client_case(pool, s->base, out, error));
    for (int k = 0; k < s->factors.count; k++) {
        const factor *f = &s->factors.items[k];
        AW_TRY(aw_case_set(*out, f->key, value_of(f, index), error));
    }
    return AW_OK;
}

static aw_status path_of(aw_pool *pool, const sweep *s, int index, const char *name,
                         const char **path, aw_error *error)
{
    return aw_pool_print(pool, path, error, "%s/%04d%s%s", s->options->folder, index + 1,
                         *name ? "/" : "", name);
}

/* The summary of the complete result in a case's folder; or NULL. */
static json_t *read_summary(aw_pool *pool, const sweep *s, int index)
{
    AW_PLAIN_LOCALE;
    const char *path = NULL, *histories = NULL;
    if (path_of(pool, s, index, "summary.json", &path, NULL) ||
        path_of(pool, s, index, "receivers.csv", &histories, NULL) || !aw_file_exists(histories))
        return NULL;
    json_t *summary = json_load_file(path, 0, NULL);
    return aw_json_keep(pool, summary, NULL) == AW_OK ? summary : NULL;
}

static bool says(const json_t *summary, const char *key, const char *value)
{
    const char *text = json_string_value(json_object_get(summary, key));
    return text && strcmp(text, value) == 0;
}

static bool report_progress(long done, long total, void *context)
{
    const sweep *s = context;
    (void)done, (void)total;
    return s->options->progress && s->options->progress(s->current, s->count, s->options->context);
}

static void pass_on(aw_note_kind kind, const char *text, void *context)
{
    const sweep *s = context;
    aw_error line;
    aw_say(&line, "case %04d: %s", s->current + 1, text);
    if (s->options->note)
        s->options->note(kind, line.message, s->options->context);
}

static aw_status solve_case(sweep *s, int index, bool *kept, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_case *subject = NULL;
    char fingerprint[17];
    aw_options options = {.progress = report_progress,
                          .note = pass_on,
                          .context = s,
                          .resume = true,
                          .checkpoint_seconds = s->options->checkpoint_seconds};
    AW_TRY(make_case(&scratch, s, index, &subject, error));
    AW_TRY(aw_case_fingerprint(subject, fingerprint, error));
    const json_t *summary = read_summary(&scratch, s, index);
    *kept = says(summary, "fingerprint", fingerprint) && says(summary, "version", aw_version());
    if (*kept)
        return AW_OK;
    AW_TRY(path_of(&scratch, s, index, "", &options.folder, error));
    /* A case that was interrupted goes on from its checkpoint, if that is sound and its own. */
    aw_status status = aw_file_exists(options.folder)
                           ? aw_run(s->alone, subject, &options, NULL, error)
                           : AW_BAD_INPUT;
    options.resume = false;
    return status == AW_BAD_INPUT ? aw_run(s->alone, subject, &options, NULL, error) : status;
}

static bool do_case(int index, void *record, void *context)
{
    sweep *s = context;
    outcome *result = record;
    aw_error error = {""};
    bool kept = false;
    s->current = index;
    aw_status status = solve_case(s, index, &kept, &error);
    result->state = status == AW_INTERRUPTED ? INTERRUPTED : status ? FAILED : kept ? KEPT : SOLVED;
    aw_print(result->message, sizeof result->message, "%s", status ? error.message : "");
    return status == AW_INTERRUPTED;
}

/* A row of sweep.csv but for its peaks. A value is its number in SI where it has one. */
static void describe_case(const sweep *s, int index, bool good, aw_buffer *text)
{
    AW_SCRATCH(scratch);
    aw_buffer_print(text, "%04d", index + 1);
    for (int k = 0; k < s->factors.count; k++) {
        const factor *f = &s->factors.items[k];
        aw_case *subject = NULL;
        double number = NAN;
        if (!aw_client_case(&scratch, s->base, &subject, NULL) &&
            !aw_case_set(subject, f->key, value_of(f, index), NULL))
            aw_case_get_number(subject, f->key, &number, NULL);
        aw_buffer_print(text, ",");
        aw_buffer_cell(text, isnan(number) ? value_of(f, index) : aw_exact(number).text);
    }
    aw_buffer_print(text, ",%s", good ? "ok" : "failed");
}

/* The cases may differ in their receivers, so the table has every column that any has. */
static aw_status list_columns(const sweep *s, outcome *outcomes, json_t *columns, aw_error *error)
{
    for (int index = 0; index < s->count; index++) {
        AW_SCRATCH(scratch);
        outcome *own = &outcomes[index];
        json_t *peaks = own->state == FAILED || own->state == NOT_RUN
                            ? NULL
                            : json_object_get(read_summary(&scratch, s, index), "peaks");
        if (!peaks && own->state != FAILED)
            *own = (outcome){FAILED, "its worker died or its result has gone; run the sweep again"};
        if (peaks && json_object_update_missing(columns, peaks) != 0)
            return AW_OUT_OF_MEMORY;
    }
    return AW_OK;
}

static aw_status write_table(const sweep *s, outcome *outcomes, aw_folder *folder, aw_error *error)
{
    json_t *columns = json_object(), *unused = NULL;
    const char *name = NULL;
    AW_TRY(aw_json_keep(s->pool, columns, error));
    AW_TRY(list_columns(s, outcomes, columns, error));
    AW_BUFFER(text);
    aw_buffer_print(&text, "case");
    for (int k = 0; k < s->factors.count; k++) {
        aw_buffer_print(&text, ",");
        aw_buffer_cell(&text, s->factors.items[k].key);
    }
    aw_buffer_print(&text, ",status");
    json_object_foreach(columns, name, unused)
    {
        aw_buffer_print(&text, ",");
        aw_buffer_cell(&text, name);
    }
    aw_buffer_print(&text, ",message\n");
    for (int index = 0; index < s->count; index++) {
        AW_SCRATCH(scratch);
        bool good = outcomes[index].state != FAILED;
        const json_t *summary = good ? read_summary(&scratch, s, index) : NULL;
        describe_case(s, index, good, &text);
        json_object_foreach(columns, name, unused)
        {
            const json_t *peak =
                json_object_get(json_object_get(json_object_get(summary, "peaks"), name), "value");
            aw_buffer_print(&text, peak ? ",%.12g" : ",", json_number_value(peak));
        }
        const char *warning =
            json_string_value(json_array_get(json_object_get(summary, "warnings"), 0));
        aw_buffer_print(&text, ",");
        aw_buffer_cell(&text, warning ? warning : outcomes[index].message);
        aw_buffer_print(&text, "\n");
    }
    AW_TRY(text.failed ? AW_OUT_OF_MEMORY : aw_folder_put(folder, "sweep.csv", text.text, error));
    return aw_folder_commit(folder, error);
}

/* Committing nothing removes what an earlier, longer sweep left, and only that. */
static aw_status clear_surplus(const sweep *s, aw_error *error)
{
    for (int index = s->count;; index++) {
        AW_SCRATCH(scratch);
        const char *path = NULL;
        aw_folder *folder = NULL;
        AW_TRY(path_of(&scratch, s, index, "", &path, error));
        if (!read_summary(&scratch, s, index) ||
            aw_client_folder(&scratch, path, 0, NULL, &folder, NULL) != AW_OK)
            return AW_OK;
        AW_TRY(aw_folder_commit(folder, error));
    }
}

static aw_status conclude(const sweep *s, const outcome *outcomes, char **report, aw_error *error)
{
    int counts[INTERRUPTED + 1] = {0}, first = -1;
    AW_BUFFER(text);
    for (int index = 0; index < s->count; index++) {
        int state = outcomes[index].state == NOT_RUN ? FAILED : outcomes[index].state;
        first = first < 0 && state == FAILED ? index : first;
        if (++counts[state] <= 20 && state == FAILED)
            aw_buffer_print(&text, "case %04d failed: %s\n", index + 1, outcomes[index].message);
    }
    aw_buffer_print(&text,
                    "%d cases: %d solved, %d already there, %d failed\npeaks: %s/sweep.csv\n",
                    s->count, counts[SOLVED], counts[KEPT], counts[FAILED], s->options->folder);
    AW_TRY(aw_client_report(&text, report, error));
    if (counts[FAILED])
        return AW_FAIL("%d of %d cases failed; the first is case %04d: %s", counts[FAILED],
                       s->count, first + 1, outcomes[first].message);
    return AW_OK;
}

/* Planning one case loads Gmsh once, before the workers are forked. */
static void warm_up(const sweep *s)
{
    AW_SCRATCH(scratch);
    aw_plan *plan = NULL;
    aw_client_plan(&scratch, s->alone, s->base, &plan, NULL);
}

aw_status aw_sweep(aw_session *session, const aw_case *subject, const aw_sweep_options *how,
                   const aw_options *options, char **report, aw_error *error)
{
    AW_SCRATCH(pool);
    sweep s = {.pool = &pool,
               .base = subject,
               .options = options ? options : &(aw_options){0},
               .count = 1};
    aw_folder *folder = NULL;
    outcome *outcomes = NULL;
    bool first = aw_session_rank(session) == 0;
    if (report)
        *report = NULL;
    AW_TRY(aw_client_agree(session, gather_factors(&s, how, error), error));
    AW_NEW(&pool, outcomes, s.count);
    AW_TRY(aw_client_session(&pool, &s.alone, error));
    AW_TRY(aw_client_agree(session,
                           first ? aw_client_folder(&pool, s.options->folder, 1,
                                                    (const char *[]){"sweep.csv"}, &folder, error)
                                 : AW_OK,
                           error));
    if (how->workers > 1)
        warm_up(&s);
    AW_TRY(aw_session_share(session, how->workers, s.count, do_case, &s, outcomes, sizeof *outcomes,
                            error));
    for (int index = 0; index < s.count; index++)
        if (outcomes[index].state == INTERRUPTED) {
            aw_say(error, "interrupted; run the same sweep again to do what is missing");
            return AW_INTERRUPTED;
        }
    AW_TRY(
        aw_client_agree(session, first ? write_table(&s, outcomes, folder, error) : AW_OK, error));
    AW_TRY(aw_client_agree(session, first ? clear_surplus(&s, error) : AW_OK, error));
    return aw_client_agree(session, conclude(&s, outcomes, report, error), error);
}
