#include "run/run.h"

#include "base/system.h"
#include "run/advice.h"
#include "run/positions.h"
#include "run/resume.h"
#include "solve/solver.h"

#include <string.h>

enum { MOST_ROUNDS = 16 };

void aw_rounds_end(aw_rounds *rounds)
{
    aw_companions_clear(&rounds->companions);
    aw_pool_clear(&rounds->pool);
    aw_pool_clear(&rounds->lasting);
    aw_plan_destroy(rounds->plan);
}

static bool is_checked(const aw_rounds *rounds)
{
    return aw_model_is_checked(rounds->plan->model) && !rounds->plan->model->chosen.first_format;
}

/* Solves the rounds' plan. It fails, with solution->grew set, if the waves grow. */
static aw_status solve(aw_rounds *rounds, bool resume, aw_error *error)
{
    aw_context *context = rounds->context;
    aw_verifier *verifier = rounds->verifier;
    if (verifier && verifier->prepare)
        AW_TRY(verifier->prepare(verifier, &rounds->pool, context, rounds->plan, error));
    AW_TRY(aw_context_open(context, rounds->plan->model, error));
    AW_TRY(aw_solution_begin(&rounds->pool, context, rounds->plan, NULL, &context->session->cache,
                             &rounds->solution, error));
    context->count.solves++;
    context->count.factorizations += aw_solution_work(rounds->solution).factorizations;
    context->save = context->options.folder ? aw_resume_save : NULL;
    context->saved = rounds;
    if (resume)
        AW_TRY(aw_resume_solution(rounds, error));
    if (!resume && is_checked(rounds))
        aw_companions_begin_ahead(&rounds->companions, rounds->solution,
                                  aw_refine_companion(&rounds->plan->planner));
    aw_context_announce(context, AW_KEY("solve %d", context->count.solves));
    if (verifier && verifier->accompany)
        AW_TRY(verifier->accompany(verifier, rounds->solution, error));
    return aw_solution_finish(rounds->solution, error);
}

/* Sets *next to the plan of that fineness if it can be afforded, and otherwise says why not. */
static aw_status afford(const aw_rounds *rounds, aw_fineness fineness, aw_plan **next,
                        aw_obstacle *obstacle, aw_error *error)
{
    const aw_recipe recipe = aw_rounds_recipe(rounds, fineness);
    aw_error cause;
    aw_status status =
        aw_prepare(NULL, rounds->context->session, rounds->given, &recipe, next, &cause);
    if (status != AW_OK && status != AW_BAD_INPUT)
        return AW_FAIL("%s", cause.message);
    *obstacle = (aw_obstacle){AW_NO_ROOM};
    /* Its companion must fit beside it. */
    if (*next &&
        2 * aw_plan_cost((*next), false).memory - AW_IDLE_BYTES <= (*next)->resources.memory) {
        *obstacle = (aw_obstacle){AW_OVER_BUDGET, aw_prepare_seconds(*next)};
        if (obstacle->seconds <= aw_model_budget((*next)->model))
            return AW_OK;
    }
    aw_plan_destroy(*next);
    *next = NULL;
    return AW_OK;
}

/* Finds a safer PML; or else goes back to a coarser plan that held, or warns. */
static aw_status stabilise(aw_rounds *rounds, aw_plan **next, aw_error *error)
{
    aw_solution *solution = rounds->solution;
    const aw_newmark *scheme = &solution->solver->scheme;
    aw_fineness fineness = rounds->plan->planner.fineness;
    aw_obstacle obstacle;
    if (rounds->plan->planner.has_safer_pml && fineness.instabilities++ < AW_MOST_INSTABILITIES &&
        scheme->beta >= scheme->gamma / 2)
        AW_TRY(afford(rounds, fineness, next, &obstacle, error));
    if (*next)
        aw_context_note(rounds->context,
                        "the PML made the waves grow; solving again with a safer one");
    if (!*next && solution->grew && rounds->past.count && !rounds->past.retreated) {
        aw_context_note(rounds->context,
                        "in the finer solve the waves grow; going back to the last");
        rounds->past.retreated = true;
        return afford(rounds, rounds->past.coarser, next, &obstacle, error);
    }
    if (*next || solution->grew)
        return AW_OK;
    return AW_WARN_IN(
        solution->result, "late-growth",
        "the energy grows late in the run, from %.2g to %.2g of its peak, so the PML is unstable "
        "and late values may be wrong; raise pml.shift or domain.radius, or shorten the run",
        solution->growth.trough / solution->growth.peak,
        solution->growth.last / solution->growth.peak);
}

/* Finding the cause of a near miss would cost more than refining everything, unless the case's own
 * keys may be to blame. */
static aw_status find_finer(aw_rounds *rounds, aw_check *check, aw_plan **next,
                            aw_obstacle *obstacle, aw_error *error)
{
    static const double near_miss = 10; /* times the tolerance */
    const aw_planner *planner = &rounds->plan->planner;
    aw_fineness fineness;
    if (check->worst < near_miss && !rounds->past.blindly && planner->open.profile &&
        planner->open.band && planner->open.step && aw_refine_everything(planner, &fineness))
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
    AW_TRY(aw_check_measure(&rounds->pool, rounds->solution, &rounds->companions, rounds->trends,
                            rounds->past.count > 0 && !rounds->past.blindly, &check, error));
    if (check.worst > 0 && rounds->follows_stored) {
        const aw_recipe first = aw_rounds_recipe(rounds, AW_FIRST_GUESS);
        aw_context_note(rounds->context, "that solve is above the tolerance; planning anew");
        return aw_prepare_first(rounds->context->session, rounds->given, &first, next, error);
    }
    if (check.worst > 0 && !rounds->past.retreated) {
        AW_TRY(find_finer(rounds, &check, next, &obstacle, error));
    } else {
        aw_check_give_up(&check);
        if (check.worst > 0)
            AW_TRY(aw_check_blame(&check, error));
    }
    if (!*next)
        return aw_comm_agree(&rounds->context->session->comm,
                             aw_advice_give(&check, obstacle, error), error);
    aw_context_note(rounds->context, aw_advice_on_round(&check).text);
    aw_check_close(&check, rounds->trends);
    rounds->past.count++;
    rounds->past.coarser = rounds->plan->planner.fineness;
    rounds->past.blindly = check.blame.goal == 0;
    return aw_companions_supersede(&rounds->companions, rounds->solution, error);
}

/* Sets *next if the solution is not the one to deliver. */
static aw_status do_round(aw_rounds *rounds, bool resume, aw_plan **next, aw_error *error)
{
    aw_status status = solve(rounds, resume, error);
    if (status != AW_OK && !(rounds->solution && rounds->solution->grew))
        return status;
    if (aw_solution_saw_growth(rounds->solution))
        AW_TRY(stabilise(rounds, next, error));
    if (*next)
        return AW_OK;
    AW_TRY(status);
    if (!is_checked(rounds))
        return AW_OK;
    aw_solution_make_room(rounds->solution, &rounds->context->session->cache);
    return judge(rounds, next, error);
}

static void forget_stored_plan(aw_rounds *rounds)
{
    rounds->follows_stored = false;
    rounds->companions.given = rounds->given;
    aw_companions_clear(&rounds->companions);
    memset(&rounds->past, 0, sizeof rounds->past);
    memset(rounds->trends, 0, sizeof *rounds->trends * (size_t)rounds->plan->columns.count);
}

static aw_status scout(aw_session *session, aw_given_case *given, aw_result **out, aw_error *error)
{
    AW_CONTEXT(context, session, NULL);
    AW_ROUNDS(rounds, &context, NULL);
    rounds.given = given;
    AW_TRY(aw_rounds_solve(&rounds, error));
    return aw_rounds_hand_over(&rounds, out, error);
}

aw_status aw_rounds_solve(aw_rounds *rounds, aw_error *error)
{
    aw_context *context = rounds->context;
    const aw_recipe first = aw_rounds_recipe(rounds, AW_FIRST_GUESS);
    bool resume = context->options.resume;
    if (!rounds->given)
        AW_TRY(aw_comm_agree(
            &context->session->comm,
            aw_given_case_create(&rounds->lasting, rounds->subject, &rounds->given, error), error));
    if (rounds->given->model->seeks)
        AW_TRY(aw_positions_find(&rounds->lasting, context->session, scout, &rounds->given, error));
    rounds->companions.given = rounds->given;
    AW_TRY(resume
               ? aw_resume_plan(rounds, &resume, error)
               : aw_prepare_first(context->session, rounds->given, &first, &rounds->plan, error));
    AW_NEW(&rounds->lasting, rounds->trends, rounds->plan->columns.count);
    for (;; resume = false) {
        aw_plan *next = NULL;
        aw_status status = do_round(rounds, resume, &next, error);
        if (status != AW_OK || !next) {
            aw_plan_destroy(next);
            return status;
        }
        context->check_seconds = aw_clock() - context->start - next->seconds;
        aw_pool_clear(&rounds->pool);
        aw_plan_destroy(rounds->plan);
        rounds->plan = next;
        rounds->solution = NULL;
        if (rounds->follows_stored)
            forget_stored_plan(rounds);
    }
}

static void release_plan(void *plan)
{
    aw_plan_destroy(plan);
}

aw_status aw_rounds_hand_over(aw_rounds *rounds, aw_result **out, aw_error *error)
{
    aw_result *result = rounds->solution->result;
    AW_TRY(aw_context_commit(rounds->context, result, error));
    if (!out)
        return AW_OK;
    aw_plan *plan = rounds->plan;
    rounds->plan = NULL;
    AW_TRY(aw_pool_adopt(&result->pool, release_plan, plan, error));
    result->plan = plan;
    rounds->solution->result = NULL;
    *out = result;
    return AW_OK;
}

aw_status aw_run(aw_session *session, const aw_case *subject, const aw_options *options,
                 aw_result **out, aw_error *error)
{
    AW_CONTEXT(context, session, options);
    AW_ROUNDS(rounds, &context, subject);
    if (out)
        *out = NULL;
    AW_TRY(aw_rounds_solve(&rounds, error));
    AW_TRY(aw_solution_deliver(rounds.solution, error));
    return aw_rounds_hand_over(&rounds, out, error);
}
