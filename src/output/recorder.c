#include "output/recorder.h"
#include "solve/solver.h"

#include <string.h>

/* Gives a view's probe on one sheet its part in the columns of its station, from `first` on. */
static aw_status contribute(aw_pool *pool, const aw_view *view, const aw_sheet *sheet, int first,
                            aw_recorder *out, aw_error *error)
{
    const aw_columns *columns = &out->result->columns;
    int station = columns->items[first].station;
    double azimuth = out->solver->model->stations.items[station].azimuth;
    aw_pattern pattern = aw_pattern_at(sheet, view->azimuth);
    for (int c = first; c < columns->count && columns->items[c].station == station; c++) {
        aw_quantity_sum sum =
            aw_quantity_turned(columns->items[c].quantity, view->azimuth, azimuth);
        for (int i = 0; i < AW_SUMMANDS; i++)
            sum.factor[i] *= view->share * (aw_quantity_is_across(sum.solved[i]) ? pattern.across
                                                                                 : pattern.along);
        AW_APPEND(pool, out->contributions, (aw_contribution){out->probes.count - 1, c, sum});
    }
    return AW_OK;
}

static aw_status place_probes(aw_pool *pool, const aw_location *places, aw_recorder *out,
                              aw_error *error)
{
    const aw_space *space = out->solver->space;
    const aw_model *model = space->model;
    for (int v = 0, first = 0; v < model->views.count; v++) {
        const aw_view *view = &model->views.items[v];
        while (out->result->columns.items[first].station < v / model->axes)
            first++;
        for (int k = 0; k < model->sheets.count && space->slot[places[v].cell] >= 0; k++) {
            if (model->sheets.items[k].group != view->group)
                continue;
            aw_probe probe;
            AW_TRY(aw_probe_create(pool, space, aw_location_on(model, space->mesh, places[v], k),
                                   &probe, error));
            AW_APPEND(pool, out->probes, probe);
            AW_TRY(contribute(pool, view, &model->sheets.items[k], first, out, error));
        }
    }
    return AW_OK;
}

aw_status aw_recorder_create(aw_pool *pool, const aw_solver *solver, const aw_location *places,
                             aw_result *result, aw_folder *folder, const char *stage,
                             aw_recorder *out, aw_error *error)
{
    const aw_model *model = solver->model;
    *out = (aw_recorder){.solver = solver, .result = result};
    if (!aw_is_3d(model))
        AW_TRY(place_probes(pool, places, out, error));
    for (int c = 0; c < result->columns.count && aw_is_3d(model); c++) {
        const aw_column *column = &result->columns.items[c];
        AW_APPEND(
            pool, out->contributions,
            (aw_contribution){column->station, c,
                              aw_quantity_turned(column->quantity, 0,
                                                 model->stations.items[column->station].azimuth)});
    }
    AW_NEW(pool, out->exchange, AW_RECORDER_FLAGS + 3 * model->loads.count + result->columns.count);
    AW_NEW(pool, out->ports, model->loads.count);
    AW_TRY(aw_resampler_create(pool, solver->timeline, result->times, result->rows,
                               (size_t)result->columns.count, false, &out->rows, error));
    AW_TRY(aw_energy_create(pool, solver, result, &out->energy, error));
    return aw_snapshots_create(pool, solver, folder, stage, &out->snapshots, error);
}

static void read_receivers(const aw_recorder *recorder, double *values)
{
    double solved[AW_SOLVED_QUANTITIES] = {0};
    memset(values, 0, (size_t)recorder->result->columns.count * sizeof *values);
    for (int k = 0; k < recorder->contributions.count; k++) {
        const aw_contribution *own = &recorder->contributions.items[k];
        const aw_solver *solver = recorder->solver;
        bool fresh = !k || own[-1].probe != own->probe;
        if (fresh && solver->stepper->read) {
            if (!solver->stepper->read(solver, own->probe, solved))
                memset(solved, 0, sizeof solved);
        } else if (fresh) {
            const aw_probe *probe = &recorder->probes.items[own->probe];
            aw_probe_read(probe, solver->space, aw_solver_state(solver, probe), solved);
        }
        for (int i = 0; i < AW_SUMMANDS; i++)
            values[own->column] += own->sum.factor[i] * solved[own->sum.solved[i]];
    }
}

/* A stepper that counts the work itself gives it as the first load's travel. */
static aw_port port_of(const aw_solver *solver, int load)
{
    if (solver->stepper->work)
        return (aw_port){0, load ? 0 : solver->stepper->work(solver)};
    return aw_source_port(&solver->sources[load], solver->space, &solver->state, solver->step);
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
        aw_port port = port_of(solver, i);
        memcpy(shares + 3 * i, &port, sizeof port);
    }
    if (wanted)
        read_receivers(recorder, values);
    aw_comm_sum(solver->comm, recorder->exchange,
                AW_RECORDER_FLAGS + 3 * loads + (wanted ? recorder->result->columns.count : 0));
    for (int k = 0; k < AW_RECORDER_FLAGS; k++)
        flags[k] = recorder->exchange[k] > 0;
    for (int i = 0; i < loads; i++) {
        aw_port last = recorder->ports[i],
                *now = memcpy(&recorder->ports[i], shares + 3 * i, sizeof last);
        recorder->work += (solver->stepper->work ? 1 : (last.effort + now->effort) / 2) *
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
    size_t columns = (size_t)result->columns.count, rows = (size_t)result->rows;
    for (size_t c = 0; c < columns; c++)
        for (size_t row = 0; row < rows; row++)
            result->histories[c * rows + row] = recorder->rows.rows[row * columns + c];
}
