/* What the solutions of one call share: its folder and its messages. Every call is collective. */
#ifndef AW_STUDY_ERRAND_H
#define AW_STUDY_ERRAND_H

#include "output/result.h"
#include "study/session.h"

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
} aw_errand;

#define AW_ERRAND(name, session, options) \
    aw_errand name __attribute__((cleanup(aw_errand_end))) = aw_errand_begin(session, options)
aw_errand aw_errand_begin(aw_session *session, const aw_options *options);
void aw_errand_end(aw_errand *errand);
void aw_errand_note(const aw_errand *errand, const char *text);

/* Tells the caller which solve begins, and what for. */
void aw_errand_announce(const aw_errand *errand, const char *text);

/* Starts the wait for the next checkpoint. */
void aw_errand_defer_checkpoint(aw_errand *errand);

/* Passes on the warnings that are new. */
aw_status aw_errand_warn(aw_errand *errand, const aw_texts *warnings, aw_error *error);

/* Opens the folder, if there is to be one, and refuses it if the user's files are in the way. */
aw_status aw_errand_open(aw_errand *errand, const aw_model *model, aw_error *error);

/* Stages the summary, and puts the result in place. */
aw_status aw_errand_commit(aw_errand *errand, const aw_result *result, aw_error *error);

#endif
