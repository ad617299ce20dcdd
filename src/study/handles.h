/* The public API's handles, owned by pools. Sweeps and fits see nothing behind that API. */
#ifndef AW_STUDY_HANDLES_H
#define AW_STUDY_HANDLES_H

#include "base/buffer.h"
#include "text/json.h"

#include <math.h>

/* The pool owns what these make. The first is a session for one of `whole`'s workers or processes,
 * with its share of the threads. */
aw_status aw_owned_session(aw_pool *pool, const aw_session *whole, int workers, aw_session **out,
                           aw_error *error);
aw_status aw_owned_case(aw_pool *pool, const aw_case *original, aw_case **out, aw_error *error);
aw_status aw_owned_plan(aw_pool *pool, aw_session *session, const aw_case *subject, aw_plan **out,
                        aw_error *error);
aw_status aw_owned_trials(aw_pool *pool, aw_session *session, const aw_case *subject, int count,
                          const char *const *keys, aw_trials **out, aw_error *error);
aw_status aw_owned_trial_plan(aw_pool *pool, aw_trials *trials, const double *values, aw_plan **out,
                              aw_error *error);
aw_status aw_owned_trial(aw_pool *pool, aw_trials *trials, const double *values,
                         const aw_options *options, aw_result **out, aw_error *error);
aw_status aw_owned_table(aw_pool *pool, const char *path, bool keyed, int block, aw_table **out,
                         aw_error *error);
aw_status aw_owned_folder(aw_pool *pool, const char *path, int count, const char *const *names,
                          aw_folder **out, aw_error *error);

aw_status aw_owned_drops(aw_pool *pool, const char *path, const char *columns, aw_drops **out,
                         aw_error *error);

/* What the case gives under a key, as aw_case_as_json() has it. */
aw_status aw_owned_json(aw_pool *pool, const aw_case *subject, const char *key, json_t **out,
                        aw_error *error);

/* Sets a key to its own items, after `first` if that is given. One item may have stood for a list.
 */
aw_status aw_make_list(aw_case *subject, const char *key, json_t *first, aw_error *error);

/* A copy without the outputs that a fit does not need. */
aw_status aw_owned_lean_case(aw_pool *pool, const aw_case *original, aw_case **out,
                             aw_error *error);

/* Lowers the tolerance to what a basin needs, whose error comes back some twenty times larger in
 * the upper moduli. */
aw_status aw_tighten(aw_case *subject, aw_error *error);

/* Gives every process the worst status, however long the others take. */
static inline aw_status aw_agree(aw_session *session, aw_status status, aw_error *error)
{
    bool stranded = false;
    aw_status agreed = aw_session_agree(session, status, INFINITY, &stranded, error);
    return agreed != AW_OK ? agreed : status;
}

static inline void aw_tell(const aw_options *options, aw_note_kind kind, const char *text)
{
    if (options->note)
        options->note(kind, text, options->context);
}

static inline void aw_tell_all(const aw_options *options, aw_note_kind kind, aw_texts texts)
{
    for (int i = 0; i < texts.count; i++)
        aw_tell(options, kind, texts.items[i]);
}

/* Hands the buffer's text to the caller, if `report` is not NULL. */
aw_status aw_hand_over_report(aw_buffer *text, char **report, aw_error *error);

#endif
