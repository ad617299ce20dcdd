#include "output/snapshots.h"

#include "base/file.h"
#include "output/vtk.h"
#include "solve/probe.h"
#include "solve/solver.h"

#include <errno.h>
#include <sys/stat.h>

static aw_phrase stem_of(int index)
{
    return aw_phrase_of("snapshot_%04d", index + 1);
}

static aw_phrase piece_name(int index, int piece, int pieces)
{
    return pieces == 1 ? aw_phrase_of("fields/%s.vtu", stem_of(index).text)
                       : aw_phrase_of("fields/%s_%d.vtu", stem_of(index).text, piece);
}

aw_status aw_snapshots_create(aw_pool *pool, const aw_solver *solver, aw_folder *folder,
                              const char *stage, aw_snapshots *out, aw_error *error)
{
    const aw_space *space = solver->space;
    const aw_model *model = space->model;
    const aw_numbers *given = &model->output.snapshot_times;
    int count = !stage ? 0 : given->items ? given->count : model->output.snapshots;
    *out = (aw_snapshots){.solver = solver, .fields = aw_space_energy_fields(space)};
    double *times = NULL;
    AW_NEW(pool, times, count);
    AW_NEW(pool, out->pieces, count);
    for (int i = 0; i < count; i++) {
        times[i] = given->items ? given->items[i] : solver->timeline.duration * (i + 1) / count;
        for (int piece = 0; folder && piece < space->comm->size; piece++)
            AW_TRY(aw_folder_check(folder, piece_name(i, piece, space->comm->size).text, error));
    }
    if (count) {
        const char *fields = NULL;
        AW_TRY(aw_pool_print(pool, &out->stage, error, "%s", stage));
        AW_TRY(aw_pool_print(pool, &fields, error, "%s/fields", stage));
        if (mkdir(fields, 0777) != 0 && errno != EEXIST)
            return aw_write_failed(fields, error);
    }
    return aw_resampler_create(pool, solver->timeline, times, count,
                               aw_state_size(space, out->fields), true, &out->frames, error);
}

static aw_status write_piece(const aw_snapshots *snapshots, int index, double *frame,
                             aw_error *error)
{
    AW_SCRATCH(scratch);
    const aw_space *space = snapshots->solver->space;
    const char *path = NULL;
    AW_TRY(aw_pool_print(&scratch, &path, error, "%s/%s", snapshots->stage,
                         piece_name(index, space->comm->rank, space->comm->size).text));
    aw_state state = aw_state_over(space, frame, snapshots->fields);
    return aw_vtk_write_piece(path, space, &state, snapshots->frames.times[index], error);
}

aw_status aw_snapshots_observe(aw_snapshots *snapshots, aw_error *error)
{
    const aw_solver *solver = snapshots->solver;
    const aw_comm *comm = solver->comm;
    if (aw_resampler_wants(&snapshots->frames, solver->step))
        aw_resampler_push(&snapshots->frames, solver->step, aw_solver_state(solver, NULL)->carried);
    for (double *frame = NULL; (frame = aw_resampler_take(&snapshots->frames, solver->step));) {
        int index = snapshots->frames.taken - 1;
        snapshots->pieces[index] = comm->size;
        AW_TRY(aw_comm_agree(comm, write_piece(snapshots, index, frame, error), error));
    }
    return AW_OK;
}

static aw_status archive_frames(const void *context, aw_archive *archive, double *frames, int count,
                                aw_error *error)
{
    const aw_snapshots *snapshots = context;
    return aw_space_archive(snapshots->solver->space, archive, frames, count, snapshots->fields,
                            error);
}

aw_status aw_snapshots_archive(aw_snapshots *snapshots, aw_archive *archive, aw_error *error)
{
    AW_TRY(
        archive->shared(archive, snapshots->pieces, snapshots->frames.count * sizeof(int), error));
    return aw_resampler_archive(&snapshots->frames, archive, archive_frames, snapshots, error);
}

aw_status aw_snapshots_stage(const aw_snapshots *snapshots, aw_folder *folder, aw_error *error)
{
    if (!snapshots->frames.count)
        return AW_OK;
    AW_BUFFER(collection);
    aw_buffer_print(
        &collection,
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n");
    for (int i = 0; i < snapshots->frames.count; i++) {
        int pieces = snapshots->pieces[i];
        for (int piece = 0; piece < pieces; piece++)
            AW_TRY(aw_folder_stage(folder, piece_name(i, piece, pieces).text, NULL, error));
        aw_phrase name =
            aw_phrase_of("fields/%s.%s", stem_of(i).text, pieces == 1 ? "vtu" : "pvtu");
        aw_buffer_print(&collection, "<DataSet timestep=\"%.12g\" part=\"0\" file=\"%s\"/>\n",
                        snapshots->frames.times[i], name.text);
        if (pieces == 1)
            continue;
        AW_BUFFER(joined);
        aw_vtk_describe_pieces(snapshots->solver->model, stem_of(i).text, pieces, &joined);
        AW_TRY(joined.failed ? AW_OUT_OF_MEMORY
                             : aw_folder_put(folder, name.text, joined.text, error));
    }
    aw_buffer_print(&collection, "</Collection>\n</VTKFile>\n");
    return collection.failed ? AW_OUT_OF_MEMORY
                             : aw_folder_put(folder, "fields.pvd", collection.text, error);
}
