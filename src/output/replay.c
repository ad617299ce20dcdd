#include "output/replay.h"

#include "base/lapack.h"
#include "output/unwarp.h"
#include "solve/probe.h"

#include <string.h>

static aw_status poll(const aw_replay *replay, aw_error *error)
{
    const aw_options *options = replay->options;
    long steps = replay->solver->timeline.steps;
    if (!options->progress || !options->progress(steps, steps, options->context))
        return AW_OK;
    aw_say(error, "interrupted while the energy was computed");
    return AW_INTERRUPTED;
}

/* The weights of the c_n in each row's u and its next derivatives, at (row·fields + k)·steps + n.
 * The coefficients of a derivative are (4/Δt)(c_n/2 + Σ_(m < n) c_m). */
static void weigh(const aw_timeline *timeline, aw_laguerre *functions, int fields, double *weights)
{
    size_t steps = (size_t)timeline->steps;
    for (size_t n = 0; n < steps; n++, aw_laguerre_advance(functions)) {
        double taper = aw_timeline_weight(timeline, (int)n);
        for (int row = 0; row < functions->count; row++) {
            double value = functions->scale[row] * functions->value[row];
            weights[steps * fields * row + n] = fabs(value) > 1e-30 ? taper * value : 0;
        }
    }
    for (int line = 0; line < functions->count * fields; line++) {
        double *own = weights + steps * line, later = 0;
        if (line % fields)
            for (size_t n = steps; n-- > 0;) {
                double lower = (own - steps)[n];
                own[n] = 4 / timeline->step * (lower / 2 + later);
                later += lower;
            }
    }
}

static aw_status replay_rows(const aw_replay *replay, int start, int count, int fields,
                             double *frames, aw_error *error)
{
    AW_SCRATCH(scratch);
    const aw_space *space = replay->solver->space;
    const aw_timeline *timeline = &replay->solver->timeline;
    aw_result *result = replay->result;
    aw_laguerre functions;
    double *weights = NULL;
    AW_NEW(&scratch, weights, (size_t)count * fields * timeline->steps);
    AW_TRY(aw_laguerre_create(&scratch, result->times + start, count, timeline, &functions, error));
    weigh(timeline, &functions, fields, weights);
    int width = (int)aw_state_size(space, 1);
    aw_dgemm(count * fields, width, timeline->steps, weights, timeline->steps, replay->sums, width,
             0, frames, width);
    for (int row = 0; row < count; row++) {
        aw_state state = {.carried = frames + (size_t)row * fields * width};
        for (int k = 0; k < fields; k++)
            state.field[k] = state.carried + (size_t)k * width + space->carried_size;
        aw_result_set_energy(result, start + row, space, &state);
    }
    return AW_OK;
}

/* Its work grows as the rows times the steps, but for few rows it is the least. */
static aw_status sum_directly(const aw_replay *replay, aw_error *error)
{
    AW_SCRATCH(scratch);
    const aw_space *space = replay->solver->space;
    int fields = aw_space_energy_fields(space), rows = replay->result->rows;
    size_t width = aw_state_size(space, 1);
    int chunk = (int)fmax(fmin(48, 8e6 / (double)(fields * width)), 1);
    double *frames = NULL;
    AW_NEW(&scratch, frames, (size_t)chunk * fields * width);
    for (int start = 1; start < rows; start += chunk) {
        AW_TRY(poll(replay, error));
        AW_TRY(replay_rows(replay, start, rows - start < chunk ? rows - start : chunk, fields,
                           frames, error));
    }
    return AW_OK;
}

/* `steps` and `rows` have room for the batch's values, and at each row for its derivatives. */
static void transform_batch(const aw_replay *replay, aw_unwarp *unwarp, const aw_batch *batch,
                            aw_lanes *steps, aw_lanes *rows)
{
    const aw_space *space = replay->solver->space;
    aw_result *result = replay->result;
    size_t size = (size_t)batch->size,
           carried = (size_t)aw_carried_lanes(space, aw_batch_cell(space, batch));
    size_t width = size + carried, row_width = 2 * size + carried;
    for (int n = 0; n < replay->solver->timeline.steps; n++) {
        const double *sum = replay->sums + n * aw_state_size(space, 1);
        aw_batch_gather(batch, sum + space->carried_size, steps + n * width);
        if (carried)
            memcpy(steps + n * width + size, sum + batch->carried, carried * sizeof *steps);
    }
    int lowest = batch->medium->fluid;
    for (size_t k = 0; k < width; k++) {
        if (k < size && lowest)
            aw_unwarp_differentiate(&replay->solver->timeline, steps + k, width);
        aw_unwarp_apply(unwarp, steps + k, width, rows + size + k, row_width);
        if (k >= size)
            continue;
        aw_unwarp_differentiate(&replay->solver->timeline, steps + k, width);
        aw_unwarp_apply(unwarp, steps + k, width, rows + k, row_width);
    }
    for (int row = 1; row < result->rows; row++) {
        const aw_lanes *own = rows + row * row_width, *fields[3] = {NULL};
        aw_lanes twice[2] = {{0}};
        fields[lowest] = own + size;
        fields[lowest + 1] = own;
        aw_probe_batch_energy(space, batch, fields, carried ? own + 2 * size : NULL, twice);
        for (int kind = AW_KINETIC; kind <= AW_STRAIN; kind++)
            for (int lane = 0; lane < AW_LANES; lane++)
                result->energy[kind * result->rows + row] += twice[kind][lane] / 2;
    }
}

aw_status aw_replay_energy(const aw_replay *replay, aw_error *error)
{
    enum { MANY_ROWS = 1500, MANY_STEPS = 1000 };
    AW_SCRATCH(scratch);
    const aw_space *space = replay->solver->space;
    const aw_timeline *timeline = &replay->solver->timeline;
    int count = replay->result->rows;
    if (count < MANY_ROWS || timeline->steps < MANY_STEPS || space->springs.count)
        return sum_directly(replay, error);
    aw_unwarp *unwarp = NULL;
    aw_lanes *steps = NULL, *rows = NULL;
    size_t size = (size_t)AW_COMPONENTS * space->points,
           carried = space->carried_size ? (size_t)AW_TENSOR * space->points : 0;
    AW_TRY(aw_unwarp_create(&scratch, timeline, 2 * M_PI * space->model->time.max_frequency,
                            space->model->output.interval, count, &unwarp, error));
    AW_NEW(&scratch, steps, timeline->steps * (size + carried));
    AW_NEW(&scratch, rows, count * (2 * size + carried));
    for (int b = 0; b < space->batch_count && !space->batches[b].outside; b++) {
        AW_TRY(poll(replay, error));
        transform_batch(replay, unwarp, &space->batches[b], steps, rows);
    }
    return AW_OK;
}

void aw_result_set_energy(aw_result *result, int row, const aw_space *space, const aw_state *state)
{
    double energy[2];
    aw_probe_energy(space, state, energy);
    for (int kind = AW_KINETIC; kind <= AW_STRAIN; kind++)
        result->energy[kind * result->rows + row] = energy[kind];
}
