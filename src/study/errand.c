#include "study/errand.h"

#include "base/system.h"

aw_errand aw_errand_begin(aw_session *session, const aw_options *options)
{
    aw_errand errand = {.session = session, .start = aw_clock()};
    if (options)
        errand.options = *options;
    errand.folder = errand.options.into;
    errand.writes = errand.options.folder || errand.options.into;
    aw_errand_defer_checkpoint(&errand);
    return errand;
}

void aw_errand_end(aw_errand *errand)
{
    if (errand->folder != errand->options.into)
        aw_folder_destroy(errand->folder);
    aw_pool_clear(&errand->pool);
}

void aw_errand_note(const aw_errand *errand, const char *text)
{
    if (errand->options.note)
        errand->options.note(AW_NOTE, text, errand->options.context);
}

void aw_errand_announce(const aw_errand *errand, const char *text)
{
    if (errand->options.solving)
        errand->options.solving(text, errand->options.context);
}

void aw_errand_defer_checkpoint(aw_errand *errand)
{
    double seconds = errand->options.checkpoint_seconds;
    errand->checkpoint_due = aw_clock() + (seconds > 0 ? seconds : 180);
}

aw_status aw_errand_warn(aw_errand *errand, const aw_texts *warnings, aw_error *error)
{
    for (int i = 0; i < warnings->count; i++) {
        int known = errand->told.count;
        AW_TRY(aw_texts_add(&errand->pool, &errand->told, error, "%s", warnings->items[i]));
        if (errand->told.count > known && errand->options.note)
            errand->options.note(AW_WARNING, warnings->items[i], errand->options.context);
    }
    return AW_OK;
}

static aw_status open_folder(aw_errand *errand, const aw_model *model, aw_error *error)
{
    if (!errand->folder)
        AW_TRY(aw_folder_open(errand->options.folder, 0, NULL, &errand->folder, error));
    bool snapshots = model && (model->output.snapshots > 0 || model->output.snapshot_times.count);
    const char *const names[] = {"receivers.csv",
                                 "case.yaml",
                                 "summary.json",
                                 model && model->output.energy ? "energy.csv" : NULL,
                                 model && model->output.segy ? "receivers.sgy" : NULL,
                                 snapshots ? "fields.pvd" : NULL};
    for (int i = 0; i < AW_COUNT(names); i++)
        if (names[i])
            AW_TRY(aw_folder_check(errand->folder, names[i], error));
    for (const char *const *name = errand->extra_files; name && *name; name++)
        AW_TRY(aw_folder_check(errand->folder, *name, error));
    return AW_OK;
}

aw_status aw_errand_open(aw_errand *errand, const aw_model *model, aw_error *error)
{
    const aw_team *team = &errand->session->team;
    if (errand->options.into && team->size > 1)
        return AW_REFUSE("options.into needs a session of one process; use options.folder");
    return aw_team_agree(
        team, errand->writes && team->rank == 0 ? open_folder(errand, model, error) : AW_OK, error);
}

static aw_status commit(aw_errand *errand, const aw_result *result, aw_error *error)
{
    AW_TRY(aw_folder_put(errand->folder, "summary.json", result->summary, error));
    return errand->options.into ? AW_OK : aw_folder_commit(errand->folder, error);
}

aw_status aw_errand_commit(aw_errand *errand, const aw_result *result, aw_error *error)
{
    return aw_team_agree(&errand->session->team,
                         errand->folder ? commit(errand, result, error) : AW_OK, error);
}
