#include "study/trial.h"

#include "base/system.h"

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

aw_status aw_trial_begin(aw_pool *pool, aw_errand *errand, const aw_plan *plan, aw_trial *lead,
                         aw_skeleton *skeleton, aw_trial **out, aw_error *error)
{
    const aw_team *team = &errand->session->team;
    aw_trial *trial = NULL;
    bool shown = !lead;
    AW_NEW(pool, trial, 1);
    *trial = (aw_trial){.lead = lead ? lead : trial, .errand = errand, .plan = plan};
    *out = trial;
    char stage[PATH_MAX] = "";
    if (shown && errand->writes)
        AW_TRY(share_stage(trial, stage, error));
    if (shown)
        AW_TRY(aw_errand_warn(errand, &plan->model->warnings, error));
    if (!skeleton) {
        AW_NEW(pool, skeleton, 1);
        AW_TRY(aw_pool_adopt(pool, release_skeleton, skeleton, error));
    }
    aw_status status =
        aw_solver_create(pool, plan->model, &plan->mesh, team, skeleton, &trial->solver, error);
    if (status != AW_OK) {
        skeleton->pattern = 0; /* whatever it holds is not to be trusted */
        return status;
    }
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
        [SAVE] = trial->errand->save && start > trial->errand->checkpoint_due};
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
    aw_errand *errand = trial->errand;
    bool cancel = lead->asked[CANCEL], save = lead->asked[SAVE];
    lead->asked[CANCEL] = lead->asked[SAVE] = false;
    if (cancel && !errand->save) {
        aw_say(error, "interrupted at step %d of %d", solver->step, solver->timeline.steps);
        return AW_INTERRUPTED;
    }
    if (!cancel && !save)
        return AW_OK;
    /* A checkpoint that cannot be written is no reason to end a run that may yet finish. */
    aw_error cause;
    bool saved = errand->save(errand->saved, &cause) == AW_OK;
    aw_errand_defer_checkpoint(errand);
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
    aw_recorder_finish(&trial->recorder);
    return AW_OK;
}

aw_status aw_trial_archive(aw_trial *trial, aw_archive *archive, aw_error *error)
{
    aw_fingerprint planned;
    memcpy(planned, trial->plan->planned, sizeof planned);
    AW_TRY(AW_ARCHIVE(archive, trial->watch));
    AW_TRY(aw_solver_archive(trial->solver, archive, error));
    AW_TRY(aw_recorder_archive(&trial->recorder, archive, error));
    /* A state of any other size would not end here. */
    AW_TRY(AW_ARCHIVE(archive, planned));
    if (memcmp(planned, trial->plan->planned, sizeof planned) != 0)
        return AW_REFUSE("%s: the checkpoint does not fit its own plan; resume with the axiwave "
                         "that wrote it, or run again without --resume",
                         trial->errand->options.folder);
    return AW_OK;
}

bool aw_trial_saw_growth(const aw_trial *trial)
{
    return trial->grew || aw_watch_saw_growth(&trial->watch, trial->plan->model->tolerance);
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
    aw_run_facts facts = {.solver = trial->solver,
                          .fingerprint = trial->plan->given,
                          .solves = errand->count.solves,
                          .factorizations = errand->count.factorizations,
                          .total = aw_clock() - errand->start,
                          .mesh = trial->plan->seconds,
                          .steps = trial->seconds,
                          .check = errand->check_seconds};
    return aw_result_summarise(result, &facts, error);
}

aw_status aw_trial_deliver(aw_trial *trial, aw_error *error)
{
    const aw_energy_log *energy = &trial->recorder.energy;
    AW_TRY(aw_energy_finish(&trial->recorder.energy, error));
    if (energy->frames.count)
        aw_errand_note(trial->errand,
                       AW_KEY("the run is large, so the energy is computed at %d of its %d times",
                              energy->frames.count + 1, trial->result->rows));
    return aw_team_agree(&trial->errand->session->team, deliver(trial, error), error);
}
