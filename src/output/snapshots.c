#include "output/snapshots.h"

#include "base/file.h"
#include "output/checksum.h"
#include "output/vtk.h"
#include "output/vtk_volume.h"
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
    const aw_model *model = solver->model;
    const aw_numbers *given = &model->output.snapshot_times;
    int count = !stage ? 0 : given->items ? given->count : model->output.snapshots;
    *out = (aw_snapshots){.solver = solver, .fields = space ? aw_space_energy_fields(space) : 0};
    double *times = NULL;
    AW_NEW(pool, times, count);
    AW_NEW(pool, out->pieces, count);
    AW_NEW(pool, out->sums, count);
    for (int i = 0; i < count; i++) {
        times[i] = given->items ? given->items[i] : solver->timeline.duration * (i + 1) / count;
        if (folder)
            for (int piece = 0; piece < solver->comm->size; piece++)
                AW_TRY(
                    aw_folder_check(folder, piece_name(i, piece, solver->comm->size).text, error));
    }
    if (count) {
        const char *fields = NULL;
        AW_TRY(aw_pool_print(pool, &out->stage, error, "%s", stage));
        AW_TRY(aw_pool_print(pool, &fields, error, "%s/fields", stage));
        if (mkdir(fields, 0777) != 0 && errno != EEXIST)
            return aw_write_failed(fields, error);
    }
    size_t width = space ? aw_state_size(space, out->fields)
                         : AW_PICTURE_VALUES * (size_t)aw_box_cells(solver->picture.nodes);
    return aw_resampler_create(pool, solver->timeline, times, count, width, true, &out->frames,
                               error);
}

static aw_status find_piece(aw_pool *pool, const aw_snapshots *snapshots, int index, int piece,
                            const char **path, aw_error *error)
{
    return aw_pool_print(pool, path, error, "%s/%s", snapshots->stage,
                         piece_name(index, piece, snapshots->pieces[index]).text);
}

static aw_status write_piece(const aw_snapshots *snapshots, int index, double *frame,
                             aw_error *error)
{
    AW_SCRATCH(scratch);
    const aw_space *space = snapshots->solver->space;
    const char *path = NULL;
    AW_TRY(find_piece(&scratch, snapshots, index, snapshots->solver->comm->rank, &path, error));
    if (space) {
        aw_state state = aw_state_over(space, frame, snapshots->fields);
        AW_TRY(aw_vtk_write_piece(path, space, &state, snapshots->frames.times[index], error));
    } else {
        AW_TRY(aw_vtk_write_volume(path, snapshots->solver->mesh->brick,
                                   &snapshots->solver->picture, frame,
                                   snapshots->frames.times[index], error));
    }
    snapshots->sums[index] = (uint32_t)aw_checksum_of(path);
    return AW_OK;
}

aw_status aw_snapshots_observe(aw_snapshots *snapshots, aw_error *error)
{
    const aw_solver *solver = snapshots->solver;
    const aw_comm *comm = solver->comm;
    if (aw_resampler_wants(&snapshots->frames, solver->step))
        aw_resampler_push(&snapshots->frames, solver->step, solver->stepper->field(solver));
    for (double *frame = NULL; (frame = aw_resampler_take(&snapshots->frames, solver->step));) {
        int index = snapshots->frames.taken - 1;
        snapshots->pieces[index] = comm->size;
        AW_TRY(aw_comm_agree(comm, write_piece(snapshots, index, frame, error), error));
        aw_comm_sum(comm, &snapshots->sums[index], 1);
    }
    return AW_OK;
}

static aw_status archive_pictures(const aw_picture *picture, aw_archive *archive, double *frames,
                                  int count, aw_error *error)
{
    AW_SCRATCH(scratch);
    const aw_numbers *lines = picture->lines;
    aw_layout layout = {
        NULL, 0, (int64_t)AW_PICTURE_VALUES * lines[0].count * lines[1].count * lines[2].count};
    int64_t *keys = NULL;
    AW_NEW(&scratch, keys, AW_PICTURE_VALUES * aw_box_cells(picture->nodes));
    layout.keys = keys;
    AW_FOR_BOX (node, picture->nodes)
        for (int k = 0; k < AW_PICTURE_VALUES; k++)
            keys[layout.count++] =
                (((int64_t)node[2] * lines[1].count + node[1]) * lines[0].count + node[0]) *
                    AW_PICTURE_VALUES +
                k;
    for (int i = 0; i < count; i++)
        AW_TRY(archive->spread(archive, frames + i * layout.count, &layout, error));
    return AW_OK;
}

static aw_status archive_frames(const void *context, aw_archive *archive, double *frames, int count,
                                aw_error *error)
{
    const aw_snapshots *snapshots = context;
    if (!snapshots->solver->space)
        return archive_pictures(&snapshots->solver->picture, archive, frames, count, error);
    return aw_space_archive(snapshots->solver->space, archive, frames, count, snapshots->fields,
                            error);
}

/* A snapshot from before the checkpoint cannot be made again. An older checkpoint has no sums. */
static aw_status check_staged(aw_snapshots *snapshots, int index, aw_error *error)
{
    AW_SCRATCH(scratch);
    const char *path = NULL;
    double sum = 0;
    bool whole = true;
    for (int piece = 0; piece < snapshots->pieces[index] && whole; piece++) {
        AW_TRY(find_piece(&scratch, snapshots, index, piece, &path, error));
        sum += (uint32_t)aw_checksum_of(path);
        whole = aw_file_ends_whole(path);
    }
    if (!whole || (snapshots->sums[index] != 0 && sum != snapshots->sums[index]))
        return AW_REFUSE("%s: this snapshot has gone, or has been cut short or changed, since the "
                         "checkpoint; run again without --resume",
                         path);
    snapshots->sums[index] = sum;
    return AW_OK;
}

aw_status aw_snapshots_archive(aw_snapshots *snapshots, aw_archive *archive, aw_error *error)
{
    AW_TRY(
        archive->shared(archive, snapshots->pieces, snapshots->frames.count * sizeof(int), error));
    const aw_comm *comm = snapshots->solver->comm;
    aw_status status = AW_OK;
    if (archive->version >= 4)
        AW_TRY(archive->shared(archive, snapshots->sums, snapshots->frames.count * sizeof(double),
                               error));
    if (archive->restoring && comm->rank == 0)
        for (int i = 0; i < snapshots->frames.count && status == AW_OK; i++)
            status = check_staged(snapshots, i, error);
    AW_TRY(aw_comm_agree(comm, status, error));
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
