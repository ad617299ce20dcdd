#include "solve/state.h"

aw_state aw_state_over(const aw_space *space, double *values, int fields)
{
    aw_state state = {.carried = values};
    for (int k = 0; k < fields; k++)
        state.field[k] = values + aw_state_size(space, k);
    return state;
}

aw_status aw_space_block_layout(aw_pool *pool, const aw_space *space, aw_block_size lanes,
                                aw_layout *out, aw_error *error)
{
    int64_t *start = NULL, *keys = NULL;
    *out = (aw_layout){0};
    AW_NEW(pool, start, space->mesh->cell_count);
    for (int c = 0; c < space->mesh->cell_count; c++) {
        start[c] = out->total;
        out->total += lanes(space, &space->mesh->cells[c]);
    }
    for (int b = 0; b < space->batch_count; b++)
        out->count += (size_t)AW_LANES * lanes(space, aw_batch_cell(space, &space->batches[b]));
    AW_NEW(pool, keys, out->count);
    out->keys = keys;
    for (int b = 0; b < space->batch_count; b++) {
        const aw_batch *batch = &space->batches[b];
        int count = lanes(space, aw_batch_cell(space, batch));
        for (int k = 0; k < count; k++)
            for (int lane = 0; lane < AW_LANES; lane++)
                *keys++ = lane < batch->count ? start[batch->cell[lane]] + k : -1;
    }
    return AW_OK;
}

aw_status aw_space_archive(const aw_space *space, aw_archive *archive, double *states, int count,
                           int fields, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_layout carried;
    AW_TRY(aw_comm_agree(space->comm,
                         aw_space_block_layout(&scratch, space, aw_carried_lanes, &carried, error),
                         error));
    for (int i = 0; i < count; i++) {
        aw_state state = aw_state_over(space, states + i * aw_state_size(space, fields), fields);
        AW_TRY(archive->spread(archive, state.carried, &carried, error));
        for (int k = 0; k < fields; k++)
            AW_TRY(archive->spread(archive, state.field[k], &space->layout, error));
    }
    return AW_OK;
}
