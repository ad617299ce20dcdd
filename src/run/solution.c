#include "run/solution.h"

#include "base/system.h"
#include "output/files.h"
#include "output/summary.h"
#include "run/ending.h"
#include "solve/solver.h"

#include <limits.h>
#include <malloc.h>
#include <string.h>

enum { CANCEL, SAVE };

static void release_result(void *solution)
{
    aw_result_destroy(((aw_solution *)solution)->result);
}

static void release_cache(void *cache)
{
    aw_stepper_cache_clear(cache);
}

/* The stage is named after the plan, so that a checkpoint's snapshots outlive other runs. */
static aw_status share_stage(const aw_solution *solution, char stage[PATH_MAX], aw_error *error)
{
    const aw_context *context = solution->context;
    const aw_comm *comm = &context->session->comm;
    aw_status status = context->folder && !context->options.into
                           ? aw_folder_use_stage(context->folder, solution->plan->planned, error)
                           : AW_OK;
    AW_TRY(aw_comm_agree(comm, status, error));
    aw_print(stage, PATH_MAX, "%s", context->folder ? context->folder->stage : "");
    aw_comm_spread(comm, stage, PATH_MAX);
    return AW_OK;
}

static aw_status start_recording(aw_pool *pool, aw_solution *solution, const char *stage,
                                 aw_error *error)
{
    const aw_plan *plan = solution->plan;
    AW_TRY(aw_pool_adopt(pool, release_result, solution, error));
    AW_TRY(aw_result_create(plan->model, &plan->columns, &plan->solved, &solution->result, error));
    if (plan->method->integrator) {
        const aw_session *session = solution->context->session;
        return plan->method->integrator->start(pool, plan, &session->comm, session->threads,
                                               &solution->integration, error);
    }
    return aw_recorder_create(pool, solution->solver, solution->result, solution->context->folder,
                              stage, &solution->recorder, error);
}

aw_status aw_solution_begin(aw_pool *pool, aw_context *context, const aw_plan *plan,
                            aw_solution *lead, aw_stepper_cache *cache, aw_solution **out,
                            aw_error *error)
{
    const aw_comm *comm = &context->session->comm;
    aw_solution *solution = NULL;
    bool shown = !lead;
    AW_NEW(pool, solution, 1);
    *solution = (aw_solution){.lead = lead ? lead : solution, .context = context, .plan = plan};
    *out = solution;
    char stage[PATH_MAX] = "";
    if (shown && context->writes)
        AW_TRY(share_stage(solution, stage, error));
    if (shown && !context->count.solves)
        for (int i = 0; i < plan->model->notes.count; i++)
            aw_context_note(context, plan->model->notes.items[i]);
    if (shown)
        AW_TRY(aw_context_warn(context, &plan->model->warnings, error));
    if (plan->method->integrator)
        return aw_comm_agree(comm, start_recording(pool, solution, NULL, error), error);
    if (!cache) {
        AW_NEW(pool, cache, 1);
        AW_TRY(aw_pool_adopt(pool, release_cache, cache, error));
    }
    AW_NEW(pool, solution->solver, 1);
    *solution->solver = (aw_solver){plan->model,
                                    comm,
                                    &plan->mesh,
                                    plan->places,
                                    .threads = context->session->threads,
                                    .stepper = plan->method->stepper};
    AW_TRY(aw_solver_start(pool, solution->solver, cache, error));
    return aw_comm_agree(comm, start_recording(pool, solution, *stage ? stage : NULL, error),
                         error);
}

aw_stepper_report aw_solution_work(const aw_solution *solution)
{
    return *solution->work.solver ? solution->work
           : solution->solver     ? aw_solver_report(solution->solver)
                                  : solution->integration->work;
}

void aw_solution_make_room(aw_solution *solution, aw_stepper_cache *cache)
{
    enum { MOST_UNKNOWNS_KEPT = 200000 }; /* for the next run, which may reuse its analysis */
    if (!solution->solver || aw_plan_cost(solution->plan, false).unknowns <= MOST_UNKNOWNS_KEPT)
        return;
    solution->work = aw_solution_work(solution);
    aw_stepper_cache_clear(cache);
    malloc_trim(0);
}

/* In steps, or in frequencies. */
static aw_integration progress_of(const aw_solution *solution)
{
    const aw_solver *solver = solution->solver;
    return solver ? (aw_integration){aw_solver_step(solver), aw_solver_steps(solver)}
                  : *solution->integration;
}

aw_phrase aw_solution_progress(const aw_solution *solution)
{
    aw_integration now = progress_of(solution);
    return aw_phrase_of("%s %d of %d", solution->solver ? "step" : "frequency", now.done,
                        now.total);
}

/* Spreads the flags over the processes, and takes in the step. */
static aw_status observe(aw_solution *solution, bool flags[AW_RECORDER_FLAGS], aw_error *error)
{
    if (!solution->solver) {
        double set[] = {flags[CANCEL], flags[SAVE]};
        aw_comm_largest(&solution->context->session->comm, set, AW_RECORDER_FLAGS);
        flags[CANCEL] = set[CANCEL] > 0;
        flags[SAVE] = set[SAVE] > 0;
        return AW_OK;
    }
    AW_TRY(aw_recorder_observe(&solution->recorder, flags, error));
    aw_status status = aw_growth_check(&solution->growth, &solution->recorder, error);
    solution->grew = status != AW_OK;
    return status;
}

aw_status aw_solution_step(aw_solution *solution, aw_error *error)
{
    const aw_options *options = &solution->context->options;
    aw_solution *lead = solution->lead;
    double start = aw_clock();
    AW_TRY(solution->solver
               ? aw_solver_advance(solution->solver, error)
               : solution->plan->method->integrator->advance(solution->integration, error));
    aw_integration now = progress_of(solution);
    bool flags[AW_RECORDER_FLAGS] = {
        [CANCEL] = options->progress && options->progress(now.done, now.total, options->context),
        [SAVE] = solution->context->save && start > solution->context->checkpoint_due};
    AW_TRY(observe(solution, flags, error));
    solution->seconds += aw_clock() - start;
    for (int k = 0; k < AW_RECORDER_FLAGS; k++)
        lead->asked[k] = lead->asked[k] || flags[k];
    return AW_OK;
}

aw_status aw_solution_between_steps(aw_solution *solution, aw_error *error)
{
    aw_solution *lead = solution->lead;
    aw_context *context = solution->context;
    bool cancel = lead->asked[CANCEL], save = lead->asked[SAVE];
    lead->asked[CANCEL] = lead->asked[SAVE] = false;
    if (cancel && !context->save) {
        aw_say(error, "interrupted at %s", aw_solution_progress(solution).text);
        return AW_INTERRUPTED;
    }
    if (!cancel && !save)
        return AW_OK;
    /* A checkpoint that cannot be written is no reason to end a run that may yet finish. */
    aw_error cause;
    bool saved = context->save(context->saved, &cause) == AW_OK;
    aw_context_defer_checkpoint(context);
    if (!cancel)
        return saved ? AW_OK
                     : AW_WARN_IN(lead->result, "checkpoint-failed", "a checkpoint failed: %s",
                                  cause.message);
    aw_say(error, "interrupted at %s; %s%s", aw_solution_progress(solution).text,
           saved ? "a checkpoint is written, so run the same command with --resume to go on"
                 : "the checkpoint failed: ",
           saved ? "" : cause.message);
    return AW_INTERRUPTED;
}

aw_status aw_solution_interrupt(aw_solution *solution, aw_error *error)
{
    solution->lead->asked[CANCEL] = true;
    return aw_solution_between_steps(solution, error);
}

aw_status aw_solution_finish(aw_solution *solution, aw_error *error)
{
    while (progress_of(solution).done < progress_of(solution).total) {
        AW_TRY(aw_solution_step(solution, error));
        AW_TRY(aw_solution_between_steps(solution, error));
    }
    const aw_plan *plan = solution->plan;
    aw_result *result = solution->result;
    if (solution->solver)
        aw_recorder_finish(&solution->recorder);
    else
        AW_TRY(plan->method->integrator->finish(solution->integration, result->solved,
                                                result->of_plate, error));
    if (solution->solver && result->received < result->columns.count)
        AW_TRY(plan->method->measure_plate(plan, solution->solver, result->of_plate, error));
    aw_result_derive(result);
    return AW_OK;
}

aw_status aw_solution_archive(aw_solution *solution, aw_archive *archive, aw_error *error)
{
    aw_fingerprint planned;
    memcpy(planned, solution->plan->planned, sizeof planned);
    if (solution->solver) {
        AW_TRY(AW_ARCHIVE(archive, solution->growth));
        AW_TRY(aw_solver_archive(solution->solver, archive, error));
        AW_TRY(aw_recorder_archive(&solution->recorder, archive, error));
    } else {
        AW_TRY(solution->plan->method->integrator->archive(solution->integration, archive, error));
    }
    /* A state of any other size would not end here. */
    AW_TRY(AW_ARCHIVE(archive, planned));
    if (memcmp(planned, solution->plan->planned, sizeof planned) != 0)
        return AW_REFUSE("%s: the checkpoint does not fit its own plan; resume with the axiwave "
                         "that wrote it, or run again without --resume",
                         solution->context->options.folder);
    return AW_OK;
}

bool aw_solution_saw_growth(const aw_solution *solution)
{
    return solution->grew || aw_growth_began(&solution->growth, solution->plan->model->tolerance);
}

static aw_status deliver(aw_solution *solution, aw_error *error)
{
    aw_context *context = solution->context;
    aw_result *result = solution->result;
    if (solution->plan->model->is_trial) {
        result->summary = result->report = "";
        return aw_context_warn(context, &result->warnings, error);
    }
    aw_phrase unused = aw_session_unused_options();
    if (*unused.text)
        AW_TRY(AW_WARN_IN(result, "unused-options", "PETSc did not use these options:%s",
                          unused.text));
    AW_TRY(aw_warn_of_early_end(solution->plan->model, result, error));
    AW_TRY(aw_context_warn(context, &result->warnings, error));
    const aw_plan *plan = solution->plan;
    const aw_solver *solver = solution->solver;
    if (context->folder && solver)
        AW_TRY(aw_snapshots_stage(&solution->recorder.snapshots, context->folder, error));
    if (context->folder)
        AW_TRY(aw_result_stage(context->folder, result, plan->model, error));
    int rate = plan->planner.discretization->fixed_rate;
    aw_run_facts facts = {
        .model = plan->model,
        .grid = &plan->mesh,
        .work = aw_solution_work(solution),
        .size = aw_plan_is_meshless(plan) ? plan->method->size(plan) : (aw_phrase){""},
        .order = rate || aw_plan_is_meshless(plan) ? rate : plan->model->mesh.order,
        .step_count = aw_is_timed(plan->model) && solver ? aw_solver_steps(solver) : 0,
        .processes = context->session->comm.size,
        .start = solver ? solver->start_seconds : 0,
        .fingerprint = solution->plan->given,
        .solves = context->count.solves,
        .factorizations = context->count.factorizations,
        .total = aw_clock() - context->start,
        .mesh = solution->plan->seconds,
        .steps = solution->seconds,
        .check = context->check_seconds};
    return aw_result_summarise(result, &facts, error);
}

aw_status aw_solution_deliver(aw_solution *solution, aw_error *error)
{
    const aw_energy_log *energy = &solution->recorder.energy;
    aw_status status = solution->solver ? aw_energy_finish(&solution->recorder.energy,
                                                           &solution->context->options, error)
                                        : AW_OK;
    AW_TRY(status == AW_INTERRUPTED ? aw_solution_interrupt(solution, error) : status);
    if (energy->frames.count)
        aw_context_note(solution->context,
                        AW_KEY("the run is large, so the energy is computed at %d of its %d times",
                               energy->frames.count + 1, solution->result->rows));
    return aw_comm_agree(&solution->context->session->comm, deliver(solution, error), error);
}
