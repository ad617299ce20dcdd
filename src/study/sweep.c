/* aw_sweep(): solves the cases that its folder lacks. */
#include "base/file.h"
#include "base/limits.h"
#include "study/handles.h"
#include "study/sweep_table.h"

#include <dirent.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static bool report_progress(long done, long total, void *context)
{
    const aw_sweeper *s = context;
    (void)done, (void)total;
    return s->options->progress && s->options->progress(s->current, s->count, s->options->context);
}

static void pass_on(aw_note_kind kind, const char *text, void *context)
{
    const aw_sweeper *s = context;
    aw_error line;
    aw_say(&line, "case %04d: %s", s->current + 1, text);
    aw_tell(s->options, kind, line.message);
}

static bool holds_case(aw_pool *pool, const aw_sweeper *s, int index, const char *fingerprint)
{
    const char *stored =
        json_string_value(json_object_get(aw_sweep_summary(pool, s, index), "fingerprint"));
    return stored && strcmp(stored, fingerprint) == 0;
}

static aw_status solve_case(aw_sweeper *s, int index, bool *kept, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_case *subject = NULL;
    char fingerprint[17];
    aw_options options = {.progress = report_progress,
                          .note = pass_on,
                          .context = s,
                          .resume = true,
                          .checkpoint_seconds = s->options->checkpoint_seconds};
    AW_TRY(aw_sweep_case(&scratch, s, index, &subject, error));
    AW_TRY(aw_case_fingerprint(subject, fingerprint, error));
    AW_TRY(aw_sweep_path(&scratch, s, index, "", &options.folder, error));
    if (holds_case(&scratch, s, index, fingerprint)) {
        *kept = aw_folder_verify(options.folder, NULL, NULL) == AW_OK;
        if (*kept)
            return AW_OK;
        pass_on(
            AW_WARNING,
            "a file of its result has been cut short, changed or deleted, so it is solved again",
            s);
    }
    /* A case that was interrupted goes on from its checkpoint, if that is sound and its own. */
    aw_status status = aw_file_exists(options.folder)
                           ? aw_run(s->alone, subject, &options, NULL, error)
                           : AW_BAD_INPUT;
    options.resume = false;
    return status == AW_BAD_INPUT ? aw_run(s->alone, subject, &options, NULL, error) : status;
}

/* Whether the case is at fault, and not the machine, such as a full disk. */
static bool is_unsolvable(const aw_sweeper *s, int index)
{
    AW_SCRATCH(scratch);
    aw_case *subject = NULL;
    aw_plan *plan = NULL;
    aw_error ignored;
    aw_status status = aw_sweep_case(&scratch, s, index, &subject, &ignored);
    if (status == AW_OK)
        status = aw_owned_plan(&scratch, s->alone, subject, &plan, &ignored);
    return status == AW_BAD_INPUT;
}

static bool do_case(int index, void *record, void *context)
{
    aw_sweeper *s = context;
    aw_outcome *result = record;
    aw_error error = {""};
    bool kept = false;
    s->current = index;
    aw_status status = solve_case(s, index, &kept, &error);
    result->state = status == AW_INTERRUPTED ? AW_CASE_PENDING
                    : status                 ? AW_CASE_FAILED
                    : kept                   ? AW_CASE_KEPT
                                             : AW_CASE_SOLVED;
    result->unsolvable = status == AW_BAD_INPUT && is_unsolvable(s, index);
    aw_print(result->message, sizeof result->message, "%s", status ? error.message : "");
    return status == AW_INTERRUPTED;
}

/* Committing nothing removes a result, and leaves the user's own files. */
static aw_status clear_case(const aw_sweeper *s, int index, aw_error *error)
{
    AW_SCRATCH(scratch);
    const char *path = NULL;
    aw_folder *folder = NULL;
    AW_TRY(aw_sweep_path(&scratch, s, index, "", &path, error));
    if (!aw_sweep_summary(&scratch, s, index) ||
        aw_owned_folder(&scratch, path, 0, NULL, &folder, NULL) != AW_OK)
        return AW_OK;
    return aw_folder_commit(folder, error);
}

/* Removes what an earlier sweep left in the folders of cases that cannot be solved and, once this
 * sweep is complete, of those that are no more. */
static aw_status clear_stale(const aw_sweeper *s, const aw_outcome *outcomes, aw_error *error)
{
    bool complete = true;
    for (int index = 0; index < s->count; index++)
        complete =
            complete && (aw_outcome_has_result(&outcomes[index]) || outcomes[index].unsolvable);
    DIR *listing = opendir(s->options->folder);
    aw_status status = AW_OK;
    if (listing)
        for (struct dirent *entry = NULL; status == AW_OK && (entry = readdir(listing));) {
            long number = strtol(entry->d_name, NULL, 10);
            if (number >= 1 && number <= AW_MAX_SWEEP_CASES &&
                (number > s->count ? complete : outcomes[number - 1].unsolvable))
                status = clear_case(s, (int)number - 1, error);
        }
    if (listing)
        closedir(listing);
    return status;
}

static aw_status conclude(const aw_sweeper *s, const aw_outcome *outcomes, char **report,
                          aw_error *error)
{
    int counts[AW_CASE_PENDING + 1] = {0}, first = -1;
    AW_BUFFER(text);
    for (int index = 0; index < s->count; index++) {
        int state =
            outcomes[index].state == AW_CASE_NOT_RUN ? AW_CASE_FAILED : outcomes[index].state;
        first = first < 0 && state == AW_CASE_FAILED ? index : first;
        if (++counts[state] <= 20 && state == AW_CASE_FAILED)
            aw_buffer_print(&text, "case %04d failed: %s\n", index + 1, outcomes[index].message);
    }
    aw_buffer_print(
        &text, "%d cases: %d solved, %d already there, %d failed\npeaks: %s/sweep.csv\n", s->count,
        counts[AW_CASE_SOLVED], counts[AW_CASE_KEPT], counts[AW_CASE_FAILED], s->options->folder);
    AW_TRY(aw_hand_over_report(&text, report, error));
    if (counts[AW_CASE_FAILED])
        return AW_FAIL("%d of %d cases failed; the first is case %04d: %s", counts[AW_CASE_FAILED],
                       s->count, first + 1, outcomes[first].message);
    return AW_OK;
}

/* Planning one case loads Gmsh once, before the workers are forked. */
static void warm_up(const aw_sweeper *s)
{
    AW_SCRATCH(scratch);
    aw_plan *plan = NULL;
    aw_owned_plan(&scratch, s->alone, s->base, &plan, NULL);
}

/* An earlier table must not describe a folder while its result is replaced. So it gives way to one
 * in which those cases are pending, and *earlier keeps its text. */
static aw_status withdraw_table(const aw_sweeper *s, aw_folder *folder, const char **earlier,
                                aw_error *error)
{
    AW_SCRATCH(scratch);
    const char *path = NULL;
    size_t size = 0;
    aw_outcome *outcomes = NULL;
    bool replaces = false;
    AW_TRY(aw_pool_print(&scratch, &path, error, "%s/sweep.csv", s->options->folder));
    if (!aw_file_exists(path))
        return AW_OK;
    AW_NEW(&scratch, outcomes, s->count);
    for (int index = 0; index < s->count; index++) {
        AW_SCRATCH(own);
        aw_case *subject = NULL;
        char fingerprint[17];
        aw_error ignored;
        bool held = aw_sweep_case(&own, s, index, &subject, &ignored) == AW_OK &&
                    aw_case_fingerprint(subject, fingerprint, &ignored) == AW_OK &&
                    holds_case(&own, s, index, fingerprint);
        outcomes[index].state = held ? AW_CASE_KEPT : AW_CASE_PENDING;
        replaces = replaces || !held;
    }
    if (!replaces)
        return AW_OK;
    if (aw_folder_verify(s->options->folder, "sweep.csv", NULL) == AW_OK)
        AW_TRY(aw_file_read(s->pool, path, SIZE_MAX, (char **)earlier, &size, error));
    return aw_sweep_write_table(s, outcomes, folder, error);
}

/* A sweep that fails or is interrupted before it has changed any folder gives the earlier table
 * back.
 */
static aw_status deliver(const aw_sweeper *s, aw_outcome *outcomes, const char *earlier,
                         aw_folder *folder, aw_error *error)
{
    bool changed = false, stopped = false;
    for (const aw_outcome *own = outcomes; own < outcomes + s->count; own++) {
        changed = changed || !(own->state == AW_CASE_KEPT || own->state == AW_CASE_PENDING ||
                               (own->state == AW_CASE_FAILED && !own->unsolvable));
        stopped = stopped || !aw_outcome_has_result(own);
    }
    if (earlier && stopped && !changed) {
        AW_TRY(aw_folder_put(folder, "sweep.csv", earlier, error));
        return aw_folder_commit(folder, error);
    }
    AW_TRY(aw_sweep_write_table(s, outcomes, folder, error));
    return clear_stale(s, outcomes, error);
}

aw_status aw_sweep(aw_session *session, const aw_case *subject, const aw_sweep_options *how,
                   const aw_options *options, char **report, aw_error *error)
{
    AW_SCRATCH(pool);
    aw_sweeper s = {.pool = &pool,
                    .base = subject,
                    .options = options ? options : &(aw_options){0},
                    .count = 1};
    aw_folder *folder = NULL;
    aw_outcome *outcomes = NULL;
    bool first = aw_session_rank(session) == 0;
    if (report)
        *report = NULL;
    AW_TRY(aw_agree(session, aw_sweep_gather(&s, how, error), error));
    AW_NEW(&pool, outcomes, s.count);
    AW_TRY(aw_owned_session(&pool, session, how->workers, &s.alone, error));
    AW_TRY(aw_agree(session,
                    first ? aw_owned_folder(&pool, s.options->folder, 1,
                                            (const char *[]){"sweep.csv"}, &folder, error)
                          : AW_OK,
                    error));
    const char *earlier = NULL;
    AW_TRY(aw_agree(session, first ? withdraw_table(&s, folder, &earlier, error) : AW_OK, error));
    if (how->workers > 1)
        warm_up(&s);
    AW_TRY(aw_session_share(session, how->workers, s.count, do_case, &s, outcomes, sizeof *outcomes,
                            error));
    bool interrupted = false;
    for (int index = 0; index < s.count; index++)
        interrupted = interrupted || outcomes[index].state == AW_CASE_PENDING;
    if (interrupted)
        for (int index = 0; index < s.count; index++)
            if (outcomes[index].state == AW_CASE_NOT_RUN)
                outcomes[index].state = AW_CASE_PENDING;
    bool writes = first && (!interrupted || earlier);
    AW_TRY(
        aw_agree(session, writes ? deliver(&s, outcomes, earlier, folder, error) : AW_OK, error));
    if (interrupted) {
        aw_say(error, "interrupted; run the same sweep again to do what is missing");
        return AW_INTERRUPTED;
    }
    return aw_agree(session, conclude(&s, outcomes, report, error), error);
}
