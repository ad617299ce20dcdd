/* Where a run stands: the solution that it may deliver, and what it has learnt so far. */
#ifndef AW_RUN_ROUNDS_H
#define AW_RUN_ROUNDS_H

#include "run/check.h"

typedef struct {
    aw_context *context;
    const aw_case *subject;
    aw_given_case *given;  /* that, once it is validated */
    aw_verifier *verifier; /* or NULL */
    aw_pool lasting;
    aw_pool pool;          /* of the solution, and of what goes along with it */
    aw_plan *plan;         /* which is the rounds' own */
    aw_solution *solution; /* of that plan; or NULL */
    aw_companions companions;
    aw_trend *trends; /* one for each column */
    struct {
        aw_fineness coarser; /* of the last plan that was found too coarse */
        int32_t count;       /* of the plans that were found too coarse */
        int32_t blindly;     /* whether the last was refined without finding the cause */
        int32_t retreated;   /* whether a finer one grew, so that it is to be delivered after all */
        int32_t unused;
    } past;
    bool follows_stored; /* whether the plan is a checkpoint's, which the planner would not make */
} aw_rounds;

/* That of a plan which the rounds may deliver. A verification is of the elements. */
static inline aw_recipe aw_rounds_recipe(const aw_rounds *rounds, aw_fineness fineness)
{
    const aw_options *options = &rounds->context->options;
    return (aw_recipe){fineness, options->like, options->folder, .needs_mesh = rounds->verifier};
}

#endif
