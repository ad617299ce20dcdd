#include "run/resume.h"

#include "methods/methods.h"
#include "output/checkpoint.h"

#include <string.h>

typedef struct {
    aw_pool *pool;
    uint32_t version, purpose;
    aw_fingerprint given, planned;
    aw_fineness fineness;
    int32_t follows_stored, first_format; /* as in aw_rounds and aw_model */
    const char *resolved;                 /* the case with every choice filled in */
} header;

static const char *path_of(const aw_context *context)
{
    return context->folder ? context->folder->checkpoint : "";
}

static aw_purpose purpose_of(const aw_verifier *verifier)
{
    return verifier ? verifier->purpose : AW_FOR_RUN;
}

static aw_status archive_header(void *context, aw_archive *archive, aw_error *error)
{
    header *h = context;
    uint32_t length = archive->restoring ? 0 : (uint32_t)strlen(h->resolved);
    h->version = archive->version;
    AW_TRY(AW_ARCHIVE(archive, h->purpose));
    AW_TRY(AW_ARCHIVE(archive, h->given));
    AW_TRY(AW_ARCHIVE(archive, h->planned));
    if (archive->version == 1) {
        char unused[4 + 160 * 8]; /* of a planner that is no more */
        AW_TRY(AW_ARCHIVE(archive, unused));
        h->fineness = AW_FIRST_GUESS;
        h->follows_stored = h->first_format = true;
    } else {
        AW_TRY(AW_ARCHIVE(archive, h->fineness));
        AW_TRY(AW_ARCHIVE(archive, h->follows_stored));
        AW_TRY(AW_ARCHIVE(archive, h->first_format));
    }
    AW_TRY(AW_ARCHIVE(archive, length));
    if (archive->restoring)
        AW_NEW(h->pool, h->resolved, (size_t)length + 1);
    return archive->shared(archive, (char *)h->resolved, length, error);
}

static aw_status archive_past(aw_rounds *rounds, aw_archive *archive, aw_error *error)
{
    size_t columns = (size_t)rounds->plan->columns.count;
    AW_TRY(AW_ARCHIVE(archive, rounds->context->count));
    AW_TRY(AW_ARCHIVE(archive, rounds->past));
    AW_TRY(archive->shared(archive, rounds->trends, columns * sizeof *rounds->trends, error));
    return aw_companions_archive(&rounds->companions, rounds->solution, archive, error);
}

static aw_status archive_rounds(void *context, aw_archive *archive, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_rounds *rounds = context;
    const aw_plan *plan = rounds->plan;
    header h = {.pool = &scratch,
                .purpose = purpose_of(rounds->verifier),
                .fineness = plan->planner.fineness,
                .follows_stored = rounds->follows_stored,
                .first_format = plan->model->chosen.first_format,
                .resolved = plan->resolved};
    memcpy(h.given, plan->given, sizeof h.given);
    memcpy(h.planned, plan->planned, sizeof h.planned);
    AW_TRY(archive_header(&h, archive, error));
    AW_TRY(aw_solution_archive(rounds->solution, archive, error));
    int32_t checking = rounds->companions.running != NULL;
    if (archive->version > 1) {
        AW_TRY(archive_past(rounds, archive, error));
        AW_TRY(AW_ARCHIVE(archive, checking));
    }
    if (rounds->verifier)
        AW_TRY(rounds->verifier->archive(rounds->verifier, rounds->solution, archive, error));
    if (!checking || rounds->follows_stored)
        return AW_OK;
    return aw_companions_archive_running(&rounds->companions, rounds->solution, archive, error);
}

aw_status aw_resume_save(void *rounds, aw_error *error)
{
    aw_context *context = ((aw_rounds *)rounds)->context;
    AW_TRY(aw_checkpoint_write(&context->session->comm, path_of(context), archive_rounds, rounds,
                               error));
    if (context->folder)
        context->folder->keep_stage = true;
    return AW_OK;
}

/* A planner that chooses otherwise than the one that began the run gives way to it. Its error
 * is then measured as that of a case which gives every choice. */
static aw_status follow_stored_plan(aw_rounds *rounds, const header *h, aw_error *error)
{
    const aw_context *context = rounds->context;
    aw_recipe recipe = {.fineness = AW_FIRST_GUESS,
                        .folder = context->options.folder,
                        .first_format = h->first_format};
    recipe.fineness.method = aw_methods_is_meshless(h->fineness.method) ? h->fineness.method : 0;
    aw_case *stored = NULL;
    aw_given_case *given = NULL;
    aw_status status = aw_case_parse(h->resolved, NULL, &stored, error);
    if (status == AW_OK)
        status = aw_given_case_create(&rounds->lasting, stored, &given, error);
    aw_case_destroy(stored);
    AW_TRY(aw_comm_agree(&context->session->comm, status, error));
    if (given->model->seeks)
        return AW_REFUSE("%s: the checkpoint has other places for its receivers than this axiwave "
                         "finds; run again without --resume",
                         context->options.folder);
    AW_TRY(aw_prepare(NULL, context->session, given, &recipe, &rounds->plan, error));
    memcpy(rounds->plan->given, h->given, sizeof h->given);
    memcpy(rounds->plan->planned, h->planned, sizeof h->planned);
    rounds->follows_stored = true;
    rounds->companions.given = given;
    aw_context_note(
        context,
        AW_KEY("the run keeps the mesh, PML and step that it began with%s",
               h->first_format
                   ? ", and its error is not measured; for that, run again without --resume"
                   : ""));
    return AW_OK;
}

/* Whether a disk lies on a layer's bond, or a region would once have welded it otherwise. */
static bool meets_bond(const aw_model *model, const aw_layer *layer)
{
    double z = layer->level - layer->thickness;
    bool meets = false;
    for (int i = 0; i < model->loads.count; i++)
        meets |=
            aw_load_is_disk(&model->loads.items[i]) && !aw_are_apart(model->loads.items[i].z, z);
    for (int i = 0; i < model->domain.regions.count; i++) {
        const aw_region *region = &model->domain.regions.items[i];
        meets |= region->index == layer->index ||
                 (aw_given(region->z.low) && !aw_are_apart(region->z.low, z));
    }
    return meets;
}

/* Before format 4, a grid that does not follow the interfaces moved them, and a bond was wrong
 * beside a disk or a region. The state in such a checkpoint is that of another ground. */
static bool is_still_meant(const aw_model *model, const header *h)
{
    bool sound = !aw_methods_average_cells(model) || model->materials.count == 1;
    for (int i = 0; i < model->domain.layers.count; i++)
        if (aw_given(model->domain.layers.items[i].bond) &&
            meets_bond(model, &model->domain.layers.items[i]))
            sound = false;
    return sound || h->version >= 4;
}

aw_status aw_resume_plan(aw_rounds *rounds, bool *resumes, aw_error *error)
{
    static const char *const commands[] = {[AW_FOR_RUN] = "run",
                                           [AW_FOR_ENLARGED] = "verify",
                                           [AW_FOR_REFINED] = "verify --against refined",
                                           [AW_FOR_MESHLESS] = "verify --against wavenumber"};
    AW_SCRATCH(scratch);
    aw_context *context = rounds->context;
    const aw_comm *comm = &context->session->comm;
    header h = {.pool = &scratch};
    if (!context->options.folder)
        return AW_REFUSE("resuming needs the folder of the run; set options.folder");
    AW_TRY(aw_context_open(context, NULL, error));
    AW_TRY(aw_checkpoint_read(comm, path_of(context), archive_header, &h, error));
    if (memcmp(h.given, rounds->given->fingerprint, sizeof h.given) != 0)
        return AW_REFUSE("%s: the checkpoint is from another case, or the case has changed; give "
                         "the same case and --set values, or run without --resume",
                         context->options.folder);
    if (h.purpose != purpose_of(rounds->verifier))
        return AW_REFUSE("%s: the checkpoint is from another command; resume with axiwave %s, or "
                         "run without --resume",
                         context->options.folder, commands[h.purpose % AW_COUNT(commands)]);
    const aw_recipe recipe = aw_rounds_recipe(rounds, h.fineness);
    *resumes = is_still_meant(rounds->given->model, &h);
    if (!*resumes) {
        aw_context_note(context,
                        "the checkpoint is from a release that solved this case wrongly at "
                        "its interfaces, so the run begins again");
        return aw_prepare_first(context->session, rounds->given, &recipe, &rounds->plan, error);
    }
    if (!h.follows_stored &&
        aw_prepare(NULL, context->session, rounds->given, &recipe, &rounds->plan, error) == AW_OK &&
        memcmp(h.planned, rounds->plan->planned, sizeof h.planned) == 0)
        return AW_OK;
    aw_plan_destroy(rounds->plan);
    rounds->plan = NULL;
    return follow_stored_plan(rounds, &h, error);
}

aw_status aw_resume_solution(aw_rounds *rounds, aw_error *error)
{
    const aw_context *context = rounds->context;
    AW_TRY(aw_checkpoint_read(&context->session->comm, path_of(context), archive_rounds, rounds,
                              error));
    const aw_solution *running = rounds->companions.running;
    aw_context_note(context, AW_KEY("resuming from %s, in solve %d",
                                    aw_solution_progress(running ? running : rounds->solution).text,
                                    context->count.solves));
    return AW_OK;
}
