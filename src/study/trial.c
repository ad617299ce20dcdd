/* One solution of a plan: its steps, its checkpoints and its files. */
#include "base/system.h"
#include "output/checkpoint.h"
#include "study/run.h"

#include <limits.h>

static void release_result(void *trial)
{
    aw_result_destroy(((aw_trial *)trial)->result);
}

static void release_skeleton(void *skeleton)
{
    aw_skeleton_clear(skeleton);
}

static aw_status tell_warnings(aw_errand *errand, const aw_texts *warnings, aw_error *error)
{
    for (int i = 0; i < warnings->count; i++) {
        int known = errand->told.count;
        AW_TRY(aw_texts_add(&errand->pool, &errand->told, error, "%s", warnings->items[i]));
        if (errand->told.count > known && errand->options.note)
            errand->options.note(AW_WARNING, warnings->items[i], errand->options.context);
    }
    return AW_OK;
}

/* The stage is named after the plan, so that a checkpoint's snapshots outlive other runs. */
static aw_status share_stage(const aw_trial *trial, char stage[PATH_MAX], aw_error *error)
{
    const aw_errand *errand = trial->errand;
    const aw_team *team = &errand->session->team;
    char name[17] = "";
    aw_status status =
        errand->folder ? aw_model_fingerprint(trial->plan->model, name, error) : AW_OK;
    if (errand->folder && status == AW_OK && !errand->options.into)
        status = aw_folder_use_stage(errand->folder, name, error);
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

aw_status aw_trial_begin(aw_pool *pool, aw_errand *errand, const aw_plan *plan, bool shown,
                         aw_trial **out, aw_error *error)
{
    const aw_team *team = &errand->session->team;
    aw_trial *trial = NULL;
    AW_NEW(pool, trial, 1);
    *trial = (aw_trial){
        .errand = errand, .plan = plan, .checkpoint_due = aw_clock() + checkpoint_interval(errand)};
    *out = trial;
    char stage[PATH_MAX] = "";
    if (shown && errand->writes)
        AW_TRY(share_stage(trial, stage, error));
    aw_skeleton *skeleton = &errand->session->skeleton;
    if (shown) {
        AW_TRY(tell_warnings(errand, &plan->model->warnings, error));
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

static aw_status archive_trial(void *context, aw_archive *archive, aw_error *error)
{
    aw_trial *trial = context;
    aw_checkpoint_header header;
    memset(&header, 0, sizeof header);
    header.lessons = trial->plan->planner.lessons;
    aw_print(header.case_fingerprint, sizeof header.case_fingerprint, "%s",
             trial->plan->fingerprint);
    AW_TRY(AW_ARCHIVE(archive, header));
    char planned[17] = "", stored[17] = "";
    AW_TRY(aw_model_fingerprint(trial->plan->model, planned, error));
    memcpy(stored, planned, sizeof stored);
    AW_TRY(AW_ARCHIVE(archive, stored));
    if (memcmp(stored, planned, sizeof stored) != 0)
        return AW_REFUSE(
            "%s: the checkpoint is of another mesh or step than this axiwave chooses for the "
            "case; run again without --resume",
            trial->errand->options.folder);
    AW_TRY(AW_ARCHIVE(archive, trial->watch));
    AW_TRY(aw_solver_archive(trial->solver, archive, error));
    return aw_recorder_archive(&trial->recorder, archive, error);
}

aw_status aw_trial_restore(aw_trial *trial, aw_error *error)
{
    const aw_errand *errand = trial->errand;
    AW_TRY(aw_checkpoint_read(&errand->session->team,
                              errand->folder ? errand->folder->checkpoint : "", archive_trial,
                              trial, error));
    aw_errand_note(errand, AW_KEY("resuming from step %d of %d", trial->solver->step,
                                  trial->solver->timeline.steps));
    return AW_OK;
}

static aw_status save(aw_trial *trial, aw_error *error)
{
    aw_errand *errand = trial->errand;
    aw_status status = aw_checkpoint_write(&errand->session->team,
                                           errand->folder ? errand->folder->checkpoint : "",
                                           archive_trial, trial, error);
    if (errand->folder && status == AW_OK)
        errand->folder->keep_stage = true;
    trial->checkpoint_due = aw_clock() + checkpoint_interval(errand);
    return status;
}

aw_status aw_trial_step(aw_trial *trial, aw_error *error)
{
    enum { CANCEL, SAVE };
    const aw_errand *errand = trial->errand;
    const aw_options *options = &errand->options;
    aw_solver *solver = trial->solver;
    double start = aw_clock();
    AW_TRY(aw_solver_advance(solver, error));
    bool flags[AW_RECORDER_FLAGS] = {
        [CANCEL] = options->progress &&
                   options->progress(solver->step, solver->timeline.steps, options->context),
        [SAVE] = trial->resumable && start > trial->checkpoint_due};
    AW_TRY(aw_recorder_observe(&trial->recorder, flags, error));
    aw_status status = aw_watch_step(&trial->watch, &trial->recorder, error);
    trial->grew = status != AW_OK;
    AW_TRY(status);
    trial->seconds += aw_clock() - start;
    if (flags[CANCEL] && !trial->resumable) {
        aw_say(error, "interrupted at step %d of %d", solver->step, solver->timeline.steps);
        return AW_INTERRUPTED;
    }
    if (!flags[CANCEL] && !flags[SAVE])
        return AW_OK;
    /* A checkpoint that cannot be written is no reason to end a run that may yet finish. */
    aw_error cause;
    bool saved = save(trial, &cause) == AW_OK;
    if (!flags[CANCEL])
        return saved ? AW_OK
                     : aw_texts_add(&trial->result->pool, &trial->result->warnings, error,
                                    "a checkpoint failed: %s", cause.message);
    aw_say(error, "interrupted at step %d of %d; %s%s", solver->step, solver->timeline.steps,
           saved ? "a checkpoint is written, so run the same command with --resume to go on"
                 : "the checkpoint failed: ",
           saved ? "" : cause.message);
    return AW_INTERRUPTED;
}

aw_status aw_trial_finish(aw_trial *trial, aw_error *error)
{
    while (trial->solver->step < trial->solver->timeline.steps)
        AW_TRY(aw_trial_step(trial, error));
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
    AW_TRY(tell_warnings(errand, &result->warnings, error));
    if (errand->folder) {
        AW_TRY(aw_snapshots_stage(&trial->recorder.snapshots, errand->folder, error));
        AW_TRY(aw_result_stage(errand->folder, result, trial->plan->model, error));
    }
    aw_run_facts facts = {trial->solver,          trial->plan->fingerprint,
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
