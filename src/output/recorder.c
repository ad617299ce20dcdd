#include "output/recorder.h"
#include "solve/solver.h"

#include <string.h>

/* Gives each gauge its part in the columns of its station. */
static aw_status list_contributions(aw_pool *pool, aw_recorder *out, aw_error *error)
{
    const aw_solver *solver = out->solver;
    const aw_columns *columns = &out->result->solved_columns;
    for (int k = 0, first = 0; k < solver->gauges.count; k++) {
        const aw_gauge *gauge = &solver->gauges.items[k];
        while (columns->items[first].station < gauge->station)
            first++;
        for (int c = first; c < columns->count && columns->items[c].station == gauge->station;
             c++) {
            AW_APPEND(pool, out->contributions,
                      (aw_contribution){
                          k, c, aw_gauge_sum(solver->model, gauge, columns->items[c].quantity)});
        }
    }
    return AW_OK;
}

aw_status aw_recorder_create(aw_pool *pool, const aw_solver *solver, aw_result *result,
                             aw_folder *folder, const char *stage, aw_recorder *out,
                             aw_error *error)
{
    const aw_model *model = solver->model;
    *out = (aw_recorder){.solver = solver, .result = result};
    AW_TRY(list_contributions(pool, out, error));
    AW_NEW(pool, out->exchange,
           AW_RECORDER_FLAGS + 3 * model->loads.count + result->solved_columns.count);
    AW_NEW(pool, out->ports, model->loads.count);
    AW_TRY(aw_resampler_create(pool, solver->timeline, result->times, result->rows,
                               (size_t)result->solved_columns.count, false, &out->rows, error));
    AW_TRY(aw_energy_create(pool, solver, result, &out->energy, error));
    return aw_snapshots_create(pool, solver, folder, stage, &out->snapshots, error);
}

static void read_receivers(const aw_recorder *recorder, double *values)
{
    double solved[AW_SOLVED_QUANTITIES] = {0};
    memset(values, 0, (size_t)recorder->result->solved_columns.count * sizeof *values);
    for (int k = 0; k < recorder->contributions.count; k++) {
        const aw_contribution *own = &recorder->contributions.items[k];
        if (!k || own[-1].gauge != own->gauge)
            recorder->solver->stepper->sample(recorder->solver, own->gauge, solved);
        for (int i = 0; i < AW_SUMMANDS; i++)
            values[own->column] += own->sum.factor[i] * solved[own->sum.solved[i]];
    }
}

aw_status aw_recorder_observe(aw_recorder *recorder, bool flags[AW_RECORDER_FLAGS], aw_error *error)
{
    const aw_solver *solver = recorder->solver;
    int loads = solver->model->loads.count;
    bool wanted = aw_resampler_wants(&recorder->rows, solver->step);
    double *shares = recorder->exchange + AW_RECORDER_FLAGS, *values = shares + 3 * loads;
    for (int k = 0; k < AW_RECORDER_FLAGS; k++)
        recorder->exchange[k] = flags[k];
    for (int i = 0; i < loads; i++) {
        aw_port port = solver->stepper->port(solver, i);
        memcpy(shares + 3 * i, &port, sizeof port);
    }
    if (wanted)
        read_receivers(recorder, values);
    aw_comm_sum(solver->comm, recorder->exchange,
                AW_RECORDER_FLAGS + 3 * loads +
                    (wanted ? recorder->result->solved_columns.count : 0));
    for (int k = 0; k < AW_RECORDER_FLAGS; k++)
        flags[k] = recorder->exchange[k] > 0;
    for (int i = 0; i < loads; i++) {
        aw_port last = recorder->ports[i],
                *now = memcpy(&recorder->ports[i], shares + 3 * i, sizeof last);
        recorder->work += (solver->model->chosen.leapfrog ? 1 : (last.effort + now->effort) / 2) *
                          (now->travel - last.travel);
    }
    recorder->most_work = fmax(recorder->most_work, recorder->work);
    if (wanted)
        aw_resampler_push(&recorder->rows, solver->step, values);
    aw_energy_observe(&recorder->energy, recorder->ports, recorder->work);
    return aw_snapshots_observe(&recorder->snapshots, error);
}

aw_status aw_recorder_archive(aw_recorder *recorder, aw_archive *archive, aw_error *error)
{
    size_t loads = (size_t)recorder->solver->model->loads.count;
    AW_TRY(archive->shared(archive, recorder->ports, loads * sizeof *recorder->ports, error));
    AW_TRY(AW_ARCHIVE(archive, recorder->work));
    AW_TRY(AW_ARCHIVE(archive, recorder->most_work));
    AW_TRY(aw_resampler_archive(&recorder->rows, archive, NULL, NULL, error));
    AW_TRY(aw_energy_archive(&recorder->energy, archive, error));
    return aw_snapshots_archive(&recorder->snapshots, archive, error);
}

void aw_recorder_finish(aw_recorder *recorder)
{
    aw_result *result = recorder->result;
    size_t columns = (size_t)result->solved_columns.count, rows = (size_t)result->rows;
    for (size_t c = 0; c < columns; c++)
        for (size_t row = 0; row < rows; row++)
            result->solved[c * rows + row] = recorder->rows.rows[row * columns + c];
}
