/* What sweeps and fits share. They are clients of the public API, and see nothing behind it. */
#ifndef AW_STUDY_CLIENT_H
#define AW_STUDY_CLIENT_H

#include "base/text.h"

#include <math.h>

/* Cuts "KEY=A,B" at the equals sign, and at the commas outside brackets and quotes. `form` is for
 * the message if there is no key. */
aw_status aw_split_setting(aw_pool *pool, const char *setting, const char *form, const char **key,
                           aw_texts *values, aw_error *error);
aw_status aw_split_list(aw_pool *pool, const char *text, aw_texts *values, aw_error *error);

/* The pool owns what these make. */
aw_status aw_client_session(aw_pool *pool, aw_session **out, aw_error *error);
aw_status aw_client_case(aw_pool *pool, const aw_case *original, aw_case **out, aw_error *error);
aw_status aw_client_plan(aw_pool *pool, aw_session *session, const aw_case *subject, aw_plan **out,
                         aw_error *error);
aw_status aw_client_run(aw_pool *pool, aw_session *session, const aw_case *subject,
                        const aw_options *options, aw_result **out, aw_error *error);
aw_status aw_client_table(aw_pool *pool, const char *path, bool keyed, int block, aw_table **out,
                          aw_error *error);
aw_status aw_client_folder(aw_pool *pool, const char *path, int count, const char *const *names,
                           aw_folder **out, aw_error *error);

/* Gives every process the worst status, however long the others take. */
static inline aw_status aw_client_agree(aw_session *session, aw_status status, aw_error *error)
{
    bool stranded = false;
    aw_status agreed = aw_session_agree(session, status, INFINITY, &stranded, error);
    return agreed != AW_OK ? agreed : status;
}

/* Hands the buffer's text to the caller, if `report` is not NULL. */
aw_status aw_client_report(aw_buffer *text, char **report, aw_error *error);

#endif
