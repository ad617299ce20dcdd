/* One solution of a plan, step by step, and the run that is made of one or more of them. */
#ifndef AW_STUDY_RUN_H
#define AW_STUDY_RUN_H

#include "study/prepare.h"
#include "study/watch.h"

/* What the solutions of one call share. */
typedef struct {
    aw_pool pool;
    aw_session *session;
    aw_options options;
    aw_folder *folder;              /* on the first process */
    bool writes;                    /* whether there is one */
    const char *const *extra_files; /* that the result will hold, up to a NULL */
    aw_texts told;                  /* the warnings so far */
    double start;
    int factorizations;
} aw_errand;

typedef struct {
    aw_errand *errand;
    const aw_plan *plan;
    aw_solver *solver;
    aw_result *result;
    aw_recorder recorder;
    aw_watch watch;
    bool grew;      /* whether the watch stopped it */
    bool resumable; /* whether it writes checkpoints */
    double checkpoint_due, seconds;
} aw_trial;

/* Every call here is collective. */
#define AW_ERRAND(name, session, options) \
    aw_errand name __attribute__((cleanup(aw_errand_end))) = aw_errand_begin(session, options)
aw_errand aw_errand_begin(aw_session *session, const aw_options *options);
void aw_errand_end(aw_errand *errand);
void aw_errand_note(const aw_errand *errand, const char *text);

/* Opens the folder, if there is to be one, and refuses it if the user's files are in the way. */
aw_status aw_errand_open(aw_errand *errand, const aw_model *model, aw_error *error);

/* Stages the summary, and puts the result in place. */
aw_status aw_errand_commit(aw_errand *errand, const aw_result *result, aw_error *error);

/* A trial and its result go with the pool. One that is `shown` has snapshots, tells its
 * warnings and uses the session's matrix; the other kind is a reference beside it. */
aw_status aw_trial_begin(aw_pool *pool, aw_errand *errand, const aw_plan *plan, bool shown,
                         aw_trial **out, aw_error *error);
aw_status aw_trial_step(aw_trial *trial, aw_error *error);
aw_status aw_trial_finish(aw_trial *trial, aw_error *error);

/* Summarises a finished trial, and stages its files but for the summary. */
aw_status aw_trial_deliver(aw_trial *trial, aw_error *error);
void aw_trial_hand_over(aw_trial *trial, aw_result **out);

/* Plans and solves a case, again if the first solution shows that the plan fell short. */
aw_status aw_solve_case(aw_pool *pool, aw_errand *errand, const aw_case *subject, bool resumable,
                        aw_trial **out, aw_error *error);

/* A checkpoint starts with this. */
typedef struct {
    char case_fingerprint[24];
    aw_lessons lessons;
} aw_checkpoint_header;
aw_status aw_trial_restore(aw_trial *trial, aw_error *error);

#endif
