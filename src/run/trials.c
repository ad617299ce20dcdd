/* Runs of one case that is parsed once. */
#include "case/variant.h"
#include "run/run.h"

#include <stdlib.h>

struct aw_trials {
    aw_pool pool;
    aw_session *session;
    aw_given_case *source; /* which holds the variants' template */
    aw_variants *variants;
};

static aw_status fill(aw_trials *trials, const aw_case *subject, int count, const char *const *keys,
                      aw_error *error)
{
    AW_TRY(aw_given_case_begin(&trials->pool, &trials->source, error));
    return aw_variants_create(&trials->source->pool, subject, count, keys, &trials->variants,
                              error);
}

aw_status aw_trials_create(aw_session *session, const aw_case *subject, int count,
                           const char *const *keys, aw_trials **out, aw_error *error)
{
    *out = calloc(1, sizeof **out);
    if (!*out)
        return AW_OUT_OF_MEMORY;
    (*out)->session = session;
    aw_status status = fill(*out, subject, count, keys, error);
    if (status != AW_OK) {
        aw_trials_destroy(*out);
        *out = NULL;
    }
    return status;
}

void aw_trials_destroy(aw_trials *trials)
{
    if (trials)
        aw_pool_clear(&trials->pool);
    free(trials);
}

static aw_status vary(aw_pool *holder, const aw_trials *trials, const double *values,
                      aw_given_case **out, aw_error *error)
{
    aw_model *model = NULL;
    AW_TRY(aw_given_case_begin(holder, out, error));
    AW_TRY(aw_given_case_hold(&(*out)->pool, trials->source, error));
    AW_TRY(aw_variant_model(&(*out)->pool, trials->variants, values, &model, error));
    return aw_given_case_admit(*out, model, error);
}

aw_status aw_trials_plan(aw_trials *trials, const double *values, aw_plan **out, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_given_case *given = NULL;
    *out = NULL;
    AW_TRY(aw_comm_agree(&trials->session->comm, vary(&scratch, trials, values, &given, error),
                         error));
    return aw_prepare_first(trials->session, given, &(aw_recipe){.like = NULL}, out, error);
}

aw_status aw_trials_run(aw_trials *trials, const double *values, const aw_options *options,
                        aw_result **out, aw_error *error)
{
    AW_CONTEXT(context, trials->session, options);
    AW_ROUNDS(rounds, &context, NULL);
    if (out)
        *out = NULL;
    if (context.writes || context.options.resume)
        return AW_REFUSE(
            "a trial writes nothing; leave options.folder, into and resume out, or use aw_run()");
    AW_TRY(aw_comm_agree(&trials->session->comm,
                         vary(&rounds.lasting, trials, values, &rounds.given, error), error));
    AW_TRY(aw_rounds_solve(&rounds, error));
    AW_TRY(aw_solution_deliver(rounds.solution, error));
    return aw_rounds_hand_over(&rounds, out, error);
}
