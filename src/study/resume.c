#include "study/resume.h"

#include "output/checkpoint.h"

typedef struct {
    aw_pool *pool;
    uint32_t purpose;
    aw_fingerprint given, planned;
    aw_lessons lessons;
    const char *resolved; /* the case with every choice filled in */
} header;

static const char *path_of(const aw_errand *errand)
{
    return errand->folder ? errand->folder->checkpoint : "";
}

static aw_purpose purpose_of(const aw_escort *escort)
{
    return escort ? escort->purpose : AW_FOR_RUN;
}

static aw_status archive_header(void *context, aw_archive *archive, aw_error *error)
{
    header *h = context;
    uint32_t length = archive->restoring ? 0 : (uint32_t)strlen(h->resolved);
    AW_TRY(AW_ARCHIVE(archive, h->purpose));
    AW_TRY(AW_ARCHIVE(archive, h->given));
    AW_TRY(AW_ARCHIVE(archive, h->planned));
    AW_TRY(AW_ARCHIVE(archive, h->lessons.caution));
    AW_TRY(AW_ARCHIVE(archive, h->lessons.observed));
    AW_TRY(AW_ARCHIVE(archive, length));
    if (archive->restoring)
        AW_NEW(h->pool, h->resolved, (size_t)length + 1);
    return archive->shared(archive, (char *)h->resolved, length, error);
}

aw_status aw_resume_archive(aw_trial *trial, aw_archive *archive, aw_error *error)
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

static aw_status archive_trial(void *context, aw_archive *archive, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_trial *trial = context;
    const aw_plan *plan = trial->plan;
    header h = {.pool = &scratch,
                .purpose = purpose_of(trial->escort),
                .lessons = plan->planner.lessons,
                .resolved = plan->resolved};
    memcpy(h.given, plan->given, sizeof h.given);
    memcpy(h.planned, plan->planned, sizeof h.planned);
    AW_TRY(archive_header(&h, archive, error));
    AW_TRY(aw_resume_archive(trial, archive, error));
    return trial->escort ? trial->escort->archive(trial->escort, trial, archive, error) : AW_OK;
}

aw_status aw_resume_save(aw_trial *trial, aw_error *error)
{
    aw_errand *errand = trial->errand;
    AW_TRY(
        aw_checkpoint_write(&errand->session->team, path_of(errand), archive_trial, trial, error));
    if (errand->folder)
        errand->folder->keep_stage = true;
    return AW_OK;
}

/* A planner that chooses otherwise than the one that began the run gives way to it. */
static aw_status follow_stored_plan(aw_pool *pool, const aw_errand *errand, const header *h,
                                    const aw_recipe *recipe, aw_plan **out, aw_error *error)
{
    aw_case *stored = NULL;
    aw_status status = aw_team_agree(&errand->session->team,
                                     aw_case_parse(h->resolved, NULL, &stored, error), error);
    if (status == AW_OK)
        status = aw_prepare(pool, errand->session, stored, recipe, out, error);
    aw_case_destroy(stored);
    AW_TRY(status);
    memcpy((*out)->given, h->given, sizeof h->given);
    memcpy((*out)->planned, h->planned, sizeof h->planned);
    aw_errand_note(errand, "the run keeps the mesh, PML and step that it began with");
    return AW_OK;
}

aw_status aw_resume_plan(aw_pool *pool, aw_errand *errand, const aw_case *subject,
                         const aw_escort *escort, aw_recipe *recipe, aw_plan **out, aw_error *error)
{
    static const char *const commands[] = {[AW_FOR_RUN] = "run",
                                           [AW_FOR_ENLARGED] = "verify",
                                           [AW_FOR_REFINED] = "verify --against refined"};
    AW_SCRATCH(scratch);
    const aw_team *team = &errand->session->team;
    aw_fingerprint given;
    header h = {.pool = &scratch};
    if (!errand->options.folder)
        return AW_REFUSE("resuming needs the folder of the run; set options.folder");
    AW_TRY(aw_team_agree(team, aw_case_fingerprint(subject, given, error), error));
    AW_TRY(aw_errand_open(errand, NULL, error));
    AW_TRY(aw_checkpoint_read(team, path_of(errand), archive_header, &h, error));
    if (memcmp(h.given, given, sizeof given) != 0)
        return AW_REFUSE("%s: the checkpoint is from another case, or the case has changed; give "
                         "the same case and --set values, or run without --resume",
                         errand->options.folder);
    if (h.purpose != purpose_of(escort))
        return AW_REFUSE("%s: the checkpoint is from another command; resume with axiwave %s, or "
                         "run without --resume",
                         errand->options.folder, commands[h.purpose % AW_COUNT(commands)]);
    recipe->lessons = h.lessons;
    AW_TRY(aw_prepare(pool, errand->session, subject, recipe, out, error));
    if (memcmp(h.planned, (*out)->planned, sizeof h.planned) != 0)
        return follow_stored_plan(pool, errand, &h, recipe, out, error);
    return AW_OK;
}

aw_status aw_resume_trial(aw_trial *trial, aw_error *error)
{
    const aw_errand *errand = trial->errand;
    AW_TRY(
        aw_checkpoint_read(&errand->session->team, path_of(errand), archive_trial, trial, error));
    aw_errand_note(errand, AW_KEY("resuming from step %d of %d", trial->solver->step,
                                  trial->solver->timeline.steps));
    return AW_OK;
}
