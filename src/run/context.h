/* What the solutions of one call share: its folder and its messages. Every call is collective. */
#ifndef AW_RUN_CONTEXT_H
#define AW_RUN_CONTEXT_H

#include "output/result.h"
#include "run/session.h"

typedef struct {
    aw_pool pool;
    aw_session *session;
    aw_options options;
    aw_folder *folder;              /* on the first process */
    bool writes;                    /* whether there is one */
    const char *const *extra_files; /* that the result will hold, up to a NULL */
    aw_texts told;                  /* the warnings so far */
    double start;
    struct {
        int32_t solves, factorizations;
    } count;
    double check_seconds; /* of the solves that are not delivered */

    /* Writes a checkpoint; NULL while there is nothing to write one of, or nowhere to. */
    aw_status (*save)(void *context, aw_error *error);
    void *saved;
    double checkpoint_due;
} aw_context;

#define AW_CONTEXT(name, session, options) \
    aw_context name __attribute__((cleanup(aw_context_end))) = aw_context_begin(session, options)
aw_context aw_context_begin(aw_session *session, const aw_options *options);
void aw_context_end(aw_context *context);
void aw_context_note(const aw_context *context, const char *text);

/* Tells the caller which solve begins, and what for. */
void aw_context_announce(const aw_context *context, const char *text);

/* Starts the wait for the next checkpoint. */
void aw_context_defer_checkpoint(aw_context *context);

/* Passes on the warnings that are new. */
aw_status aw_context_warn(aw_context *context, const aw_warnings *warnings, aw_error *error);

/* Opens the folder, if there is to be one, and refuses it if the user's files are in the way. */
aw_status aw_context_open(aw_context *context, const aw_model *model, aw_error *error);

/* Stages the summary, and puts the result in place. */
aw_status aw_context_commit(aw_context *context, const aw_result *result, aw_error *error);

#endif
