#include "run/context.h"

#include "base/system.h"
#include "output/files.h"
#include "output/folder.h"

aw_context aw_context_begin(aw_session *session, const aw_options *options)
{
    aw_context context = {.session = session, .start = aw_clock()};
    if (options)
        context.options = *options;
    context.folder = context.options.into;
    context.writes = context.options.folder || context.options.into;
    aw_context_defer_checkpoint(&context);
    return context;
}

void aw_context_end(aw_context *context)
{
    if (context->folder != context->options.into)
        aw_folder_destroy(context->folder);
    aw_pool_clear(&context->pool);
}

void aw_context_note(const aw_context *context, const char *text)
{
    if (context->options.note)
        context->options.note(AW_NOTE, text, context->options.context);
}

void aw_context_announce(const aw_context *context, const char *text)
{
    if (context->options.solving)
        context->options.solving(text, context->options.context);
}

void aw_context_defer_checkpoint(aw_context *context)
{
    double seconds = context->options.checkpoint_seconds;
    context->checkpoint_due = aw_clock() + (seconds > 0 ? seconds : 180);
}

aw_status aw_context_warn(aw_context *context, const aw_warnings *warnings, aw_error *error)
{
    for (int i = 0; i < warnings->count; i++) {
        int known = context->told.count;
        AW_TRY(aw_texts_add(&context->pool, &context->told, error, "%s", warnings->items[i].text));
        if (context->told.count > known && context->options.note)
            context->options.note(AW_WARNING, warnings->items[i].text, context->options.context);
    }
    return AW_OK;
}

static aw_status open_folder(aw_context *context, const aw_model *model, aw_error *error)
{
    if (!context->folder) {
        AW_TRY(aw_folder_open(context->options.folder, 0, NULL, &context->folder, error));
        if (context->folder->unguarded)
            aw_context_note(
                context,
                "this file system has no locks, so start no second run into the same folder");
    }
    bool snapshots = model && (model->output.snapshots > 0 || model->output.snapshot_times.count);
    const char *const names[] = {"receivers.csv",
                                 "case.yaml",
                                 "summary.json",
                                 model && model->output.energy ? "energy.csv" : NULL,
                                 model && model->output.segy ? "receivers.sgy" : NULL,
                                 model ? aw_plate_file(model) : NULL,
                                 model && model->analysis == AW_MODES ? "modes.csv" : NULL,
                                 snapshots ? "fields.pvd" : NULL};
    for (int i = 0; i < AW_COUNT(names); i++)
        if (names[i])
            AW_TRY(aw_folder_check(context->folder, names[i], error));
    for (const char *const *name = context->extra_files; name && *name; name++)
        AW_TRY(aw_folder_check(context->folder, *name, error));
    return AW_OK;
}

aw_status aw_context_open(aw_context *context, const aw_model *model, aw_error *error)
{
    const aw_comm *comm = &context->session->comm;
    if (context->options.into && comm->size > 1)
        return AW_REFUSE("options.into needs a session of one process; use options.folder");
    return aw_comm_agree(
        comm, context->writes && comm->rank == 0 ? open_folder(context, model, error) : AW_OK,
        error);
}

static aw_status commit(aw_context *context, const aw_result *result, aw_error *error)
{
    AW_TRY(aw_folder_put(context->folder, "summary.json", result->summary, error));
    return context->options.into ? AW_OK : aw_folder_commit(context->folder, error);
}

aw_status aw_context_commit(aw_context *context, const aw_result *result, aw_error *error)
{
    return aw_comm_agree(&context->session->comm,
                         context->folder ? commit(context, result, error) : AW_OK, error);
}
