#include "study/run.h"

#include "study/resume.h"
#include "study/review.h"

aw_status aw_solve_case(aw_pool *pool, aw_errand *errand, const aw_case *subject, aw_escort *escort,
                        aw_trial **out, aw_error *error)
{
    const aw_options *options = &errand->options;
    aw_recipe recipe = {.like = options->like, .folder = options->folder};
    for (bool again = true, resume = options->resume; again; resume = false) {
        aw_pool_clear(pool);
        aw_plan *plan = NULL;
        AW_TRY(resume ? aw_resume_plan(pool, errand, subject, escort, &recipe, &plan, error)
                      : aw_prepare(pool, errand->session, subject, &recipe, &plan, error));
        if (escort)
            AW_TRY(escort->prepare(escort, pool, errand, plan, error));
        AW_TRY(aw_errand_open(errand, plan->model, error));
        AW_TRY(aw_trial_begin(pool, errand, plan, NULL, out, error));
        aw_trial *trial = *out;
        trial->escort = escort;
        trial->resumable = options->folder != NULL;
        if (resume)
            AW_TRY(aw_resume_trial(trial, error));
        aw_status status =
            escort && escort->accompany ? escort->accompany(escort, trial, error) : AW_OK;
        if (status == AW_OK)
            status = aw_trial_finish(trial, error);
        if (status != AW_OK && !trial->grew)
            return status;
        AW_TRY(aw_review(trial, &recipe.lessons, &again, error));
        if (!again)
            return status;
    }
    return AW_OK;
}

aw_status aw_run(aw_session *session, const aw_case *subject, const aw_options *options,
                 aw_result **out, aw_error *error)
{
    AW_ERRAND(errand, session, options);
    AW_SCRATCH(pool);
    aw_trial *trial = NULL;
    if (out)
        *out = NULL;
    AW_TRY(aw_solve_case(&pool, &errand, subject, NULL, &trial, error));
    AW_TRY(aw_trial_deliver(trial, error));
    AW_TRY(aw_errand_commit(&errand, trial->result, error));
    aw_trial_hand_over(trial, out);
    return AW_OK;
}
