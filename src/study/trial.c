#include "study/trial.h"

#include "base/system.h"
#include "study/resume.h"

#include <limits.h>

enum { CANCEL, SAVE };

static void release_result(void *trial)
{
    aw_result_destroy(((aw_trial *)trial)->result);
}

static void release_skeleton(void *skeleton)
{
    aw_skeleton_clear(skeleton);
}

/* The stage is named after the plan, so that a checkpoint's snapshots outlive other runs. */
static aw_status share_stage(const aw_trial *trial, char stage[PATH_MAX], aw_error *error)
{
    const aw_errand *errand = trial->errand;
    const aw_team *team = &errand->session->team;
    aw_status status = errand->folder && !errand->options.into
                           ? aw_folder_use_stage(errand->folder, trial->plan->planned, error)
                           : AW_OK;
    AW_TRY(aw_team_agree(team, status, error));
    aw_print(stage, PATH_MAX, "%s", errand->folder ? errand->folder->stage : "");
    MPI_Bcast(stage, PATH_MAX, MPI_CHAR, 0, team->comm);
    return AW_OK;
}

static aw_status start_recording(aw_pool *pool, aw_trial *trial, const char *stage, aw_error *error)
{
    const aw_plan *plan = trial->plan;
    AW_TRY(aw_pool_adopt(pool, release_result, trial, error));
    AW_TRY(aw_result_create(plan->model, &plan->columns, &trial->result, error));
    return aw_recorder_create(pool, trial->solver, plan->places, trial->result,
                              trial->errand->folder, stage, &trial->recorder, error);
}

static double checkpoint_interval(const aw_errand *errand)
{
    return errand->options.checkpoint_seconds > 0 ? errand->options.checkpoint_seconds : 180;
}

aw_status aw_trial_begin(aw_pool *pool, aw_errand *errand, const aw_plan *plan, aw_trial *lead,
                         aw_trial **out, aw_error *error)
{
    const aw_team *team = &errand->session->team;
    aw_trial *trial = NULL;
    bool shown = !lead;
    AW_NEW(pool, trial, 1);
    *trial = (aw_trial){.lead = lead ? lead : trial,
                        .errand = errand,
                        .plan = plan,
                        .checkpoint_due = aw_clock() + checkpoint_interval(errand)};
    *out = trial;
    char stage[PATH_MAX] = "";
    if (shown && errand->writes)
        AW_TRY(share_stage(trial, stage, error));
    aw_skeleton *skeleton = &errand->session->skeleton;
    if (shown) {
        AW_TRY(aw_errand_warn(errand, &plan->model->warnings, error));
    } else {
        AW_NEW(pool, skeleton, 1);
        AW_TRY(aw_pool_adopt(pool, release_skeleton, skeleton, error));
    }
    aw_status status =
        aw_solver_create(pool, plan->model, &plan->mesh, team, skeleton, &trial->solver, error);
    if (status != AW_OK) {
        skeleton->pattern = 0; /* whatever it holds is not to be trusted */
        return status;
    }
    errand->factorizations += shown ? trial->solver->direct->factorizations : 0;
    return aw_team_agree(team, start_recording(pool, trial, *stage ? stage : NULL, error), error);
}

aw_status aw_trial_step(aw_trial *trial, aw_error *error)
{
    const aw_options *options = &trial->errand->options;
    aw_trial *lead = trial->lead;
    aw_solver *solver = trial->solver;
    double start = aw_clock();
    AW_TRY(aw_solver_advance(solver, error));
    bool flags[AW_RECORDER_FLAGS] = {
        [CANCEL] = options->progress &&
                   options->progress(solver->step, solver->timeline.steps, options->context),
        [SAVE] = lead->resumable && start > lead->checkpoint_due};
    AW_TRY(aw_recorder_observe(&trial->recorder, flags, error));
    aw_status status = aw_watch_step(&trial->watch, &trial->recorder, error);
    trial->grew = status != AW_OK;
    AW_TRY(status);
    trial->seconds += aw_clock() - start;
    for (int k = 0; k < AW_RECORDER_FLAGS; k++)
        lead->asked[k] = lead->asked[k] || flags[k];
    return AW_OK;
}

aw_status aw_trial_attend(aw_trial *trial, aw_error *error)
{
    const aw_solver *solver = trial->solver;
    aw_trial *lead = trial->lead;
    bool cancel = lead->asked[CANCEL], save = lead->asked[SAVE];
    lead->asked[CANCEL] = lead->asked[SAVE] = false;
    if (cancel && !lead->resumable) {
        aw_say(error, "interrupted at step %d of %d", solver->step, solver->timeline.steps);
        return AW_INTERRUPTED;
    }
    if (!cancel && !save)
        return AW_OK;
    /* A checkpoint that cannot be written is no reason to end a run that may yet finish. */
    aw_error cause;
    bool saved = aw_resume_save(lead, &cause) == AW_OK;
    lead->checkpoint_due = aw_clock() + checkpoint_interval(lead->errand);
    if (!cancel)
        return saved ? AW_OK
                     : aw_texts_add(&lead->result->pool, &lead->result->warnings, error,
                                    "a checkpoint failed: %s", cause.message);
    aw_say(error, "interrupted at step %d of %d; %s%s", solver->step, solver->timeline.steps,
           saved ? "a checkpoint is written, so run the same command with --resume to go on"
                 : "the checkpoint failed: ",
           saved ? "" : cause.message);
    return AW_INTERRUPTED;
}

aw_status aw_trial_finish(aw_trial *trial, aw_error *error)
{
    while (trial->solver->step < trial->solver->timeline.steps) {
        AW_TRY(aw_trial_step(trial, error));
        AW_TRY(aw_trial_attend(trial, error));
    }
    return aw_recorder_finish(&trial->recorder, error);
}

static aw_status deliver(aw_trial *trial, aw_error *error)
{
    aw_errand *errand = trial->errand;
    aw_result *result = trial->result;
    aw_phrase unused = aw_session_unused_options();
    if (*unused.text)
        AW_TRY(aw_texts_add(&result->pool, &result->warnings, error,
                            "PETSc did not use these options:%s", unused.text));
    AW_TRY(aw_errand_warn(errand, &result->warnings, error));
    if (errand->folder) {
        AW_TRY(aw_snapshots_stage(&trial->recorder.snapshots, errand->folder, error));
        AW_TRY(aw_result_stage(errand->folder, result, trial->plan->model, error));
    }
    aw_run_facts facts = {trial->solver,          trial->plan->given,
                          errand->factorizations, aw_clock() - errand->start,
                          trial->plan->seconds,   trial->seconds};
    return aw_result_summarise(result, &facts, error);
}

aw_status aw_trial_deliver(aw_trial *trial, aw_error *error)
{
    return aw_team_agree(&trial->errand->session->team, deliver(trial, error), error);
}

void aw_trial_hand_over(aw_trial *trial, aw_result **out)
{
    if (out) {
        *out = trial->result;
        trial->result = NULL;
    }
}
