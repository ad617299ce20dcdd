#include "study/run.h"

#include "base/system.h"
#include "study/resume.h"
#include "study/verdict.h"

enum { MOST_ROUNDS = 16 };

void aw_rounds_end(aw_rounds *rounds)
{
    aw_companions_clear(&rounds->companions);
    aw_pool_clear(&rounds->pool);
    aw_pool_clear(&rounds->lasting);
    aw_plan_destroy(rounds->plan);
}

/* Solves the rounds' plan. It fails, with trial->grew set, if the waves grow. */
static aw_status solve(aw_rounds *rounds, bool resume, aw_error *error)
{
    aw_errand *errand = rounds->errand;
    aw_escort *escort = rounds->escort;
    if (escort)
        AW_TRY(escort->prepare(escort, &rounds->pool, errand, rounds->plan, error));
    AW_TRY(aw_errand_open(errand, rounds->plan->model, error));
    AW_TRY(aw_trial_begin(&rounds->pool, errand, rounds->plan, NULL, &errand->session->skeleton,
                          &rounds->trial, error));
    errand->count.solves++;
    errand->count.factorizations += rounds->trial->solver->direct->factorizations;
    errand->save = errand->options.folder ? aw_resume_save : NULL;
    errand->saved = rounds;
    if (resume)
        AW_TRY(aw_resume_trial(rounds, error));
    aw_errand_announce(errand, AW_KEY("solve %d", errand->count.solves));
    if (escort && escort->accompany)
        AW_TRY(escort->accompany(escort, rounds->trial, error));
    return aw_trial_finish(rounds->trial, error);
}

/* Sets *next to the plan of that fineness if it can be afforded, and otherwise says why not. */
static aw_status afford(const aw_rounds *rounds, aw_fineness fineness, aw_plan **next,
                        aw_obstacle *obstacle, aw_error *error)
{
    const aw_options *options = &rounds->errand->options;
    const aw_recipe recipe = {
        .fineness = fineness, .like = options->like, .folder = options->folder};
    aw_error cause;
    aw_status status =
        aw_prepare(NULL, rounds->errand->session, rounds->subject, &recipe, next, &cause);
    if (status != AW_OK && status != AW_BAD_INPUT)
        return AW_FAIL("%s", cause.message);
    *obstacle = (aw_obstacle){AW_NO_ROOM};
    /* Its companion must fit beside it. */
    if (*next && 2 * aw_cost_of((*next)->model, (*next)->job, false).memory - AW_IDLE_BYTES <=
                     (*next)->room.memory) {
        *obstacle = (aw_obstacle){AW_OVER_BUDGET, aw_prepare_seconds(*next)};
        if (obstacle->seconds <= aw_model_budget((*next)->model))
            return AW_OK;
    }
    aw_plan_destroy(*next);
    *next = NULL;
    return AW_OK;
}

/* Finds a safer PML; or else goes back to a coarser plan that held, or warns. */
static aw_status calm(aw_rounds *rounds, aw_plan **next, aw_error *error)
{
    aw_trial *trial = rounds->trial;
    const aw_newmark *scheme = &trial->solver->scheme;
    aw_fineness fineness = rounds->plan->planner.fineness;
    aw_obstacle obstacle;
    if (rounds->plan->planner.can_calm && fineness.caution++ < AW_MOST_CAUTION &&
        scheme->beta >= scheme->gamma / 2)
        AW_TRY(afford(rounds, fineness, next, &obstacle, error));
    if (*next)
        aw_errand_note(rounds->errand,
                       "the PML made the waves grow; solving again with a safer one");
    if (!*next && trial->grew && rounds->past.count && !rounds->past.retreated) {
        aw_errand_note(rounds->errand, "in the finer solve the waves grow; going back to the last");
        rounds->past.retreated = true;
        return afford(rounds, rounds->past.coarser, next, &obstacle, error);
    }
    if (*next || trial->grew)
        return AW_OK;
    return aw_texts_add(
        &trial->result->pool, &trial->result->warnings, error,
        "the energy grows late in the run, from %.2g to %.2g of its peak, so the PML is unstable "
        "and late values may be wrong; raise pml.shift or domain.radius, or shorten the run",
        trial->watch.trough / trial->watch.peak, trial->watch.last / trial->watch.peak);
}

/* Finding the cause of a near miss would cost more than refining everything, unless the case's own
 * keys may be to blame. */
static aw_status find_finer(aw_rounds *rounds, aw_check *check, aw_plan **next,
                            aw_obstacle *obstacle, aw_error *error)
{
    const aw_planner *planner = &rounds->plan->planner;
    aw_fineness fineness;
    if (check->worst < 5 && !rounds->past.blindly && planner->freedom.profile &&
        planner->freedom.band && planner->freedom.step && aw_refine_everything(planner, &fineness))
        AW_TRY(afford(rounds, fineness, next, obstacle, error));
    if (*next)
        return AW_OK;
    AW_TRY(aw_check_blame(check, error));
    *obstacle = (aw_obstacle){rounds->past.count < MOST_ROUNDS ? AW_NOTHING_FREE : AW_NO_PROGRESS};
    for (int halved = 0; halved < 3 && !*next && rounds->past.count < MOST_ROUNDS; halved++)
        if (aw_refine_blamed(planner, &check->blame, pow(0.5, halved), &fineness))
            AW_TRY(afford(rounds, fineness, next, obstacle, error));
    return AW_OK;
}

/* Measures the error, and sets *next if a finer solve is to follow. */
static aw_status judge(aw_rounds *rounds, aw_plan **next, aw_error *error)
{
    aw_check check;
    aw_obstacle obstacle = {rounds->past.retreated ? AW_UNSTABLE : AW_NO_PROGRESS};
    AW_TRY(aw_check_measure(&rounds->pool, rounds->trial, &rounds->companions, rounds->courses,
                            rounds->past.count > 0, &check, error));
    if (check.worst > 0 && !rounds->past.retreated) {
        AW_TRY(find_finer(rounds, &check, next, &obstacle, error));
    } else {
        aw_check_give_up(&check);
        if (check.worst > 0)
            AW_TRY(aw_check_blame(&check, error));
    }
    if (!*next)
        return aw_team_agree(&rounds->errand->session->team,
                             aw_verdict_give(&check, obstacle, error), error);
    aw_errand_note(rounds->errand, aw_verdict_on_round(&check).text);
    aw_check_close(&check, rounds->courses);
    rounds->past.count++;
    rounds->past.coarser = rounds->plan->planner.fineness;
    rounds->past.blindly = check.blame.goal == 0;
    return aw_companions_supersede(&rounds->companions, rounds->trial, error);
}

/* Sets *next if the trial is not the one to deliver. */
static aw_status do_round(aw_rounds *rounds, bool resume, aw_plan **next, aw_error *error)
{
    aw_status status = solve(rounds, resume, error);
    if (status != AW_OK && !(rounds->trial && rounds->trial->grew))
        return status;
    if (aw_trial_saw_growth(rounds->trial))
        AW_TRY(calm(rounds, next, error));
    if (*next)
        return AW_OK;
    AW_TRY(status);
    return aw_model_is_checked(rounds->plan->model) && !rounds->unchecked
               ? judge(rounds, next, error)
               : AW_OK;
}

aw_status aw_rounds_solve(aw_rounds *rounds, aw_error *error)
{
    aw_errand *errand = rounds->errand;
    const aw_options *options = &errand->options;
    AW_TRY(options->resume ? aw_resume_plan(rounds, error)
                           : aw_prepare_first(errand->session, rounds->subject, options->like,
                                              options->folder, &rounds->plan, error));
    AW_NEW(&rounds->lasting, rounds->courses, rounds->plan->columns.count);
    for (bool resume = options->resume;; resume = false) {
        aw_plan *next = NULL;
        aw_status status = do_round(rounds, resume, &next, error);
        if (status != AW_OK || !next) {
            aw_plan_destroy(next);
            return status;
        }
        errand->check_seconds = aw_clock() - errand->start - next->seconds;
        aw_pool_clear(&rounds->pool);
        aw_plan_destroy(rounds->plan);
        rounds->plan = next;
        rounds->trial = NULL;
    }
}

static void release_plan(void *plan)
{
    aw_plan_destroy(plan);
}

aw_status aw_rounds_hand_over(aw_rounds *rounds, aw_result **out, aw_error *error)
{
    aw_result *result = rounds->trial->result;
    AW_TRY(aw_errand_commit(rounds->errand, result, error));
    if (!out)
        return AW_OK;
    aw_plan *plan = rounds->plan;
    rounds->plan = NULL;
    AW_TRY(aw_pool_adopt(&result->pool, release_plan, plan, error));
    result->plan = plan;
    rounds->trial->result = NULL;
    *out = result;
    return AW_OK;
}

aw_status aw_run(aw_session *session, const aw_case *subject, const aw_options *options,
                 aw_result **out, aw_error *error)
{
    AW_ERRAND(errand, session, options);
    AW_ROUNDS(rounds, &errand, subject);
    if (out)
        *out = NULL;
    AW_TRY(aw_rounds_solve(&rounds, error));
    AW_TRY(aw_trial_deliver(rounds.trial, error));
    return aw_rounds_hand_over(&rounds, out, error);
}
