/* One solution of a plan, step by step, and its files. Every call is collective. */
#ifndef AW_RUN_SOLUTION_H
#define AW_RUN_SOLUTION_H

#include "run/context.h"
#include "run/growth.h"
#include "run/prepare.h"

/* Checkpoints hold these numbers. */
typedef enum { AW_FOR_RUN, AW_FOR_ENLARGED, AW_FOR_REFINED, AW_FOR_MESHLESS } aw_purpose;

typedef struct aw_solution aw_solution;

/* A second solution that goes along with each solution of a case. What it allocates from `pool`
 * goes with that solution. */
typedef struct aw_verifier {
    aw_purpose purpose;
    /* Before any work on the plan; it may refuse it. Or NULL. */
    aw_status (*prepare)(struct aw_verifier *self, aw_pool *pool, aw_context *context,
                         const aw_plan *plan, aw_error *error);
    /* Takes the solution's steps, if it must see them; or NULL. */
    aw_status (*accompany)(struct aw_verifier *self, aw_solution *solution, aw_error *error);
    /* Hands over its own state, which ends the solution's checkpoint. */
    aw_status (*archive)(struct aw_verifier *self, aw_solution *solution, aw_archive *archive,
                         aw_error *error);
} aw_verifier;

struct aw_solution {
    aw_solution *lead; /* whose checkpoint holds this one: itself, unless it is a reference */
    aw_context *context;
    const aw_plan *plan;
    aw_solver *solver;           /* on a mesh */
    aw_integration *integration; /* without one */
    aw_result *result;
    aw_recorder recorder;
    aw_growth growth;
    aw_stepper_report work;        /* once its factor has gone */
    bool grew;                     /* whether growth stopped it */
    bool asked[AW_RECORDER_FLAGS]; /* since the last aw_solution_between_steps() */
    double seconds;
};

/* A solution and its result go with the pool. One without a `lead` has snapshots and tells its
 * warnings; the other kind is compared with it. With no `cache`, it has one of its own. */
aw_status aw_solution_begin(aw_pool *pool, aw_context *context, const aw_plan *plan,
                            aw_solution *lead, aw_stepper_cache *cache, aw_solution **out,
                            aw_error *error);
aw_status aw_solution_step(aw_solution *solution, aw_error *error);

/* Between steps: writes a checkpoint if one is due, and stops if the user asked for it. */
aw_status aw_solution_between_steps(aw_solution *solution, aw_error *error);
/* Stops as if the user had asked for it. */
aw_status aw_solution_interrupt(aw_solution *solution, aw_error *error);
aw_status aw_solution_finish(aw_solution *solution, aw_error *error);

/* Frees the factor of a large, finished solution, which lies in `cache`. */
void aw_solution_make_room(aw_solution *solution, aw_stepper_cache *cache);

/* Hands over its state. */
aw_status aw_solution_archive(aw_solution *solution, aw_archive *archive, aw_error *error);

/* What the summary says of its work; and how far it has come, as "step 3 of 60". */
aw_stepper_report aw_solution_work(const aw_solution *solution);
aw_phrase aw_solution_progress(const aw_solution *solution);

/* Whether its waves grew, or began to. */
bool aw_solution_saw_growth(const aw_solution *solution);

/* Summarises a finished solution, and stages its files but for the summary. */
aw_status aw_solution_deliver(aw_solution *solution, aw_error *error);

#endif
