#include "solve/solver.h"

#include "base/system.h"
#include "solve/petsc.h"

#include <assert.h>

static aw_status prepare(aw_pool *pool, aw_solver *solver, aw_error *error)
{
    const aw_model *model = solver->model;
    solver->scheme = aw_newmark_of(model);
    solver->timeline = aw_timeline_of(model);
    AW_NEW(pool, solver->sources, model->loads.count);
    for (int i = 0; i < model->loads.count; i++) {
        solver->sources[i].in_fluid = aw_load_kind_of(&model->loads.items[i]).in_fluid;
        AW_TRY(aw_drive_create(pool, &solver->timeline, &model->loads.items[i].signal.shape,
                               &solver->sources[i].drive, error));
    }
    return AW_OK;
}

aw_status aw_solver_start(aw_pool *pool, aw_solver *solver, aw_stepper_cache *cache,
                          aw_error *error)
{
    AW_QUIET_PETSC;
    AW_FLUSH_SUBNORMALS;
    double start = aw_clock();
    AW_TRY(aw_comm_agree(solver->comm, prepare(pool, solver, error), error));
    aw_status status = solver->stepper->start(pool, solver, cache, error);
    if (status != AW_OK)
        aw_stepper_cache_clear(cache);
    solver->start_seconds = aw_clock() - start;
    return status;
}

aw_status aw_solver_advance(aw_solver *solver, aw_error *error)
{
    AW_QUIET_PETSC;
    AW_FLUSH_SUBNORMALS;
    assert(solver->step < solver->timeline.steps);
    solver->step++;
    return solver->stepper->advance(solver, error);
}

aw_status aw_solver_archive(aw_solver *solver, aw_archive *archive, aw_error *error)
{
    AW_QUIET_PETSC;
    AW_FLUSH_SUBNORMALS;
    AW_TRY(AW_ARCHIVE(archive, solver->step));
    for (int i = 0; i < solver->model->loads.count; i++)
        AW_TRY(AW_ARCHIVE(archive, solver->sources[i].volume));
    return solver->stepper->archive(solver, archive, error);
}

void aw_solver_energy(const aw_solver *solver, double energy[2])
{
    AW_FLUSH_SUBNORMALS;
    solver->stepper->energy(solver, energy);
}

aw_status aw_solver_gauge_stations(aw_pool *pool, aw_solver *solver, aw_error *error)
{
    for (int i = 0; i < solver->model->stations.count; i++)
        AW_APPEND(pool, solver->gauges, (aw_gauge){i, 0, {1, 1}});
    if (solver->model->output.snapshots > 0 || solver->model->output.snapshot_times.count)
        AW_NEW(pool, solver->picture.values,
               AW_PICTURE_VALUES * aw_box_cells(solver->picture.nodes));
    return AW_OK;
}

aw_quantity_sum aw_gauge_sum(const aw_model *model, const aw_gauge *gauge, int quantity)
{
    aw_quantity_sum sum =
        aw_quantity_turned(quantity, gauge->azimuth, model->stations.items[gauge->station].azimuth);
    for (int i = 0; i < AW_SUMMANDS; i++)
        sum.factor[i] *=
            aw_quantity_is_across(sum.solved[i]) ? gauge->pattern.across : gauge->pattern.along;
    return sum;
}
