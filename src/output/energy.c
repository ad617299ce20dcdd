#include "output/energy.h"

#include "output/replay.h"
#include "physics/signal.h"
#include "solve/probe.h"
#include "solve/solver.h"

bool aw_energy_outgrows_store(const aw_model *model, const aw_mesh *mesh)
{
    if (!model->output.energy || !aw_timeline_of(model).corrected)
        return false;
    double order = model->mesh.order, values = 0;
    for (int c = 0; c < mesh->cell_count; c++) {
        const aw_medium *medium = aw_cell_medium(model, &mesh->cells[c]);
        bool circumferential = model->modes.items[mesh->cells[c].mode].circumferential;
        values += aw_medium_components(medium, circumferential) * order * order +
                  aw_medium_carried(medium, circumferential) * (order + 1) * (order + 1);
    }
    return values * aw_timeline_of(model).steps * sizeof(double) > AW_FIELD_STORE_BYTES;
}

/* The work is Simpson's integral of the power while loads act, on a grid that suits the band. */
static aw_status create_power_series(aw_pool *pool, aw_energy_log *log, aw_error *error)
{
    const aw_model *model = log->solver->model;
    double interval = model->output.interval, band = 2 * M_PI * model->time.max_frequency, last = 0;
    for (int i = 0; i < model->loads.count; i++) {
        double start = 0, end = 0;
        aw_signal_span(&model->loads.items[i].signal.shape, &start, &end);
        last = fmax(last, log->solver->sources[i].in_fluid ? INFINITY : end + 20 / band);
    }
    log->parts = 2 * (int)ceil(interval * band / 1.2);
    int count = log->parts * (int)fmin(ceil(last / interval), log->result->rows - 1) + 1;
    double *times = NULL;
    AW_NEW(pool, times, count);
    for (int i = 0; i < count; i++)
        times[i] = i * interval / log->parts;
    return aw_resampler_create(pool, log->solver->timeline, times, count,
                               2 * (size_t)model->loads.count, false, &log->series, error);
}

/* The rows lie closer at first, where the loads act and the energy changes fastest. */
static aw_status create_frames(aw_pool *pool, aw_energy_log *log, aw_error *error)
{
    enum { MOST_FRAMES = 40 };
    aw_result *result = log->result;
    const aw_space *space = log->solver->space;
    aw_numbers times = {0};
    AW_NEW(&result->pool, result->energy_known, result->rows);
    result->energy_known[0] = true;
    for (int k = 1; k <= MOST_FRAMES; k++) {
        int row = (int)ceil((result->rows - 1) * pow((double)k / MOST_FRAMES, 2));
        if (!result->energy_known[row])
            AW_APPEND(pool, times, result->times[row]);
        result->energy_known[row] = true;
    }
    return aw_resampler_create(pool, log->solver->timeline, times.items, times.count,
                               aw_state_size(space, aw_space_energy_fields(space)), false,
                               &log->frames, error);
}

aw_status aw_energy_create(aw_pool *pool, const aw_solver *solver, aw_result *result,
                           aw_energy_log *out, aw_error *error)
{
    const aw_space *space = solver->space;
    const aw_model *model = solver->model;
    *out = (aw_energy_log){.solver = solver, .result = result};
    if (!result->energy)
        return AW_OK;
    AW_NEW(pool, out->values, 2 * model->loads.count + 3);
    aw_timeline timeline = solver->timeline;
    bool large = aw_energy_outgrows_store(model, solver->mesh);
    if (timeline.corrected && !(large && model->chosen.first_format)) {
        if (large)
            AW_TRY(create_frames(pool, out, error));
        else
            AW_NEW(pool, out->store, timeline.steps * aw_state_size(space, 1));
        return create_power_series(pool, out, error);
    }
    timeline.corrected = false;
    timeline.warp.stencil = 0;
    return aw_resampler_create(pool, timeline, result->times, result->rows, 3, false, &out->series,
                               error);
}

void aw_energy_observe(aw_energy_log *log, const aw_port *ports, double work)
{
    const aw_solver *solver = log->solver;
    if (!log->result->energy || !aw_resampler_wants(&log->series, solver->step))
        return;
    if (log->store) {
        size_t width = aw_state_size(solver->space, 1);
        double *sum = log->store + (solver->step - 1) * width, sign = solver->step % 2 ? 1 : -1;
        const double *before = solver->step > 1 ? sum - width : sum;
        for (size_t i = 0; i < width; i++)
            sum[i] = before[i] + sign * solver->state.carried[i];
    } else if (log->frames.count) {
        aw_resampler_push(&log->frames, solver->step, solver->state.carried);
    }
    if (log->parts) {
        for (int i = 0; i < solver->model->loads.count; i++) {
            log->values[2 * i] = ports[i].effort;
            log->values[2 * i + 1] = ports[i].rate;
        }
    } else {
        aw_solver_energy(solver, log->values);
        aw_comm_sum(solver->comm, log->values, 2);
        log->values[2] = work;
    }
    aw_resampler_push(&log->series, solver->step, log->values);
}

static aw_status archive_frames(const void *space, aw_archive *archive, double *frames, int count,
                                aw_error *error)
{
    return aw_space_archive(space, archive, frames, count, aw_space_energy_fields(space), error);
}

aw_status aw_energy_archive(aw_energy_log *log, aw_archive *archive, aw_error *error)
{
    if (!log->result->energy)
        return AW_OK;
    if (log->store)
        AW_TRY(
            aw_space_archive(log->solver->space, archive, log->store, log->solver->step, 1, error));
    if (log->frames.count)
        AW_TRY(
            aw_resampler_archive(&log->frames, archive, archive_frames, log->solver->space, error));
    return aw_resampler_archive(&log->series, archive, NULL, NULL, error);
}

static void read_frames(const aw_energy_log *log)
{
    const aw_space *space = log->solver->space;
    const aw_result *result = log->result;
    double *frame = log->frames.rows;
    for (int row = 1, last = 0; row < result->rows; row++) {
        if (!result->energy_known[row])
            continue;
        aw_state state = aw_state_over(space, frame, aw_space_energy_fields(space));
        aw_result_set_energy(log->result, row, space, &state);
        frame += log->frames.width;
        for (int kind = AW_KINETIC; kind <= AW_STRAIN; kind++) {
            double *own = result->energy + kind * result->rows;
            for (int between = last + 1; between < row; between++)
                own[between] = own[last] + (own[row] - own[last]) * (between - last) / (row - last);
        }
        last = row;
    }
}

static void integrate_power(const aw_energy_log *log, double *work)
{
    const aw_resampler *series = &log->series;
    double third = log->solver->model->output.interval / log->parts / 3;
    for (int row = 1; row < log->result->rows; row++) {
        work[row] = work[row - 1];
        if (row * log->parts < series->count)
            for (int k = 0; k <= log->parts; k++) {
                const double *values =
                    series->rows + ((size_t)(row - 1) * log->parts + k) * series->width;
                double weight = k % log->parts == 0 ? 1 : k % 2 ? 4 : 2;
                for (size_t i = 0; i < series->width; i += 2)
                    work[row] += third * weight * values[i] * values[i + 1];
            }
    }
}

aw_status aw_energy_finish(aw_energy_log *log, const aw_options *options, aw_error *error)
{
    double *energy = log->result->energy;
    int rows = log->result->rows;
    if (!energy)
        return AW_OK;
    if (log->parts) {
        const aw_comm *comm = log->solver->comm;
        if (log->store)
            AW_TRY(aw_comm_agree(
                comm,
                aw_replay_energy(&(aw_replay){log->solver, log->store, log->result, options},
                                 error),
                error));
        else
            read_frames(log);
        aw_comm_sum(comm, energy, 2 * rows);
        integrate_power(log, energy + AW_WORK * rows);
    }
    for (int row = 0; row < rows; row++) {
        static const int kinds[] = {AW_KINETIC, AW_STRAIN, AW_WORK};
        if (!log->parts)
            for (int k = 0; k < 3; k++)
                energy[kinds[k] * rows + row] = log->series.rows[3 * row + k];
        energy[AW_TOTAL * rows + row] =
            energy[AW_KINETIC * rows + row] + energy[AW_STRAIN * rows + row];
    }
    return AW_OK;
}
