#include "run/refined.h"

#include "run/run.h"
#include "solve/solver.h"

#include <string.h>

static aw_status plan_reference(aw_comparison *out, aw_pool *pool, const aw_plan *plan,
                                aw_fineness fineness, aw_error *error)
{
    aw_context *context = out->rounds->context;
    const aw_recipe recipe = {.fineness = fineness, .like = context->options.like, .beside = plan};
    AW_TRY(aw_prepare(pool, context->session, out->rounds->given, &recipe, &out->plan, error));
    return aw_comm_agree(&context->session->comm,
                         aw_model_fingerprint(out->plan->model, out->plan->planned, error), error);
}

static aw_status prepare(aw_verifier *self, aw_pool *pool, aw_context *context, const aw_plan *plan,
                         aw_error *error)
{
    aw_comparison *out = (aw_comparison *)self;
    out->reference = NULL;
    if (!plan->columns.count)
        return AW_REFUSE_AT(plan->model, "receivers",
                            "a refined run is compared at the receivers; add some");
    AW_TRY(plan_reference(out, pool, plan, aw_refine_reference(&plan->planner), error));
    aw_announce_reference(context, "the refined run", aw_plan_cost(out->plan, true));
    return AW_OK;
}

/* The reference begins once the case is solved, and anew if its plan is no longer the same. */
static aw_status archive_reference(aw_verifier *self, aw_solution *solution, aw_archive *archive,
                                   aw_error *error)
{
    aw_comparison *out = (aw_comparison *)self;
    aw_fingerprint begun = "";
    if (out->reference)
        memcpy(begun, out->plan->planned, sizeof begun);
    AW_TRY(AW_ARCHIVE(archive, begun));
    if (!*begun || memcmp(begun, out->plan->planned, sizeof begun) != 0)
        return AW_OK;
    if (archive->restoring)
        AW_TRY(aw_solution_begin(&out->rounds->pool, solution->context, out->plan, solution, NULL,
                                 &out->reference, error));
    return aw_solution_archive(out->reference, archive, error);
}

/* Where its PML makes the waves grow, it begins again with a safer one. */
static aw_status finish_reference(aw_comparison *out, aw_error *error)
{
    aw_rounds *rounds = out->rounds;
    aw_status status = aw_solution_finish(out->reference, error);
    while ((status == AW_OK || out->reference->grew) && aw_solution_saw_growth(out->reference) &&
           out->plan->planner.has_safer_pml &&
           out->plan->planner.fineness.instabilities < AW_MOST_INSTABILITIES) {
        aw_fineness safer = out->plan->planner.fineness;
        safer.instabilities++;
        aw_context_note(
            rounds->context,
            "the refined run's PML made the waves grow; solving again with a safer one");
        AW_TRY(plan_reference(out, &rounds->pool, rounds->plan, safer, error));
        AW_TRY(aw_solution_begin(&rounds->pool, rounds->context, out->plan, rounds->solution, NULL,
                                 &out->reference, error));
        status = aw_solution_finish(out->reference, error);
    }
    return status;
}

aw_status aw_compare_refined(aw_comparison *out, aw_error *error)
{
    aw_context *context = out->rounds->context;
    out->verifier = (aw_verifier){AW_FOR_REFINED, prepare, NULL, archive_reference};
    out->rounds->verifier = &out->verifier;
    AW_TRY(aw_rounds_solve(out->rounds, error));
    if (!out->reference)
        AW_TRY(aw_solution_begin(&out->rounds->pool, context, out->plan, out->rounds->solution,
                                 NULL, &out->reference, error));
    else
        aw_context_note(context, AW_KEY("resuming the refined run from %s",
                                        aw_solution_progress(out->reference).text));
    aw_context_announce(context, "the refined run");
    AW_TRY(finish_reference(out, error));
    return aw_compare_receivers(&out->rounds->pool, out, error);
}
