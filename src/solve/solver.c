#include "solve/solver.h"

#include "base/system.h"
#include "solve/differences/differences.h"
#include "solve/explicit/explicit.h"
#include "solve/explicit/volume.h"
#include "solve/implicit/condensed.h"
#include "solve/nodal/nodal.h"
#include "solve/petsc.h"

#include <assert.h>

#ifdef __x86_64__
#include <xmmintrin.h>

/* Ahead of a wave the solution decays through the subnormal numbers, which are very slow. */
static unsigned flush_subnormals(void)
{
    unsigned earlier = _mm_getcsr();
    _mm_setcsr(earlier | 0x8040);
    return earlier;
}

static void restore_subnormals(const unsigned *earlier)
{
    _mm_setcsr(*earlier);
}
#define FLUSH_SUBNORMALS \
    unsigned earlier_ __attribute__((cleanup(restore_subnormals), unused)) = flush_subnormals()
#else
#define FLUSH_SUBNORMALS (void)0
#endif

static const aw_stepper *stepper_for(const aw_model *model)
{
    if (aw_is_3d(model))
        return model->method == AW_FINITE_DIFFERENCE ? &aw_difference_stepper : &aw_volume_stepper;
    if (aw_is_explicit(model))
        return &aw_explicit_stepper;
    return model->formulation == AW_NODAL ? &aw_nodal_stepper : &aw_condensed_stepper;
}

static aw_status prepare(aw_pool *pool, const aw_model *model, const aw_mesh *mesh,
                         const aw_comm *comm, aw_solver *solver, aw_error *error)
{
    solver->scheme = aw_newmark_of(model);
    solver->timeline = aw_timeline_of(model);
    AW_NEW(pool, solver->sources, model->loads.count);
    for (int i = 0; i < model->loads.count; i++) {
        solver->sources[i].in_fluid = aw_load_kind_of(&model->loads.items[i]).in_fluid;
        AW_TRY(aw_drive_create(pool, &solver->timeline, &model->loads.items[i].signal.shape,
                               &solver->sources[i].drive, error));
    }
    if (aw_is_3d(model))
        return AW_OK;
    solver->absorber = aw_absorber_of(model, mesh->extent);
    AW_TRY(aw_space_create(pool, model, mesh, comm, &solver->space, error));
    double *values = NULL;
    aw_location *places = NULL;
    AW_NEW(pool, values, aw_state_size(solver->space, 3));
    solver->state = aw_state_over(solver->space, values, 3);
    AW_NEW(pool, places, model->loads.count);
    AW_TRY(aw_loads_locate(model, mesh, places, error));
    for (int i = 0; i < model->loads.count; i++)
        AW_TRY(aw_source_place(pool, solver->space, &model->loads.items[i], places[i],
                               &solver->sources[i], error));
    return AW_OK;
}

aw_status aw_solver_create(aw_pool *pool, const aw_model *model, const aw_mesh *mesh,
                           const aw_comm *comm, aw_stepper_cache *cache, aw_solver **out,
                           aw_error *error)
{
    AW_QUIET_PETSC;
    FLUSH_SUBNORMALS;
    double start = aw_clock();
    aw_solver *solver = NULL;
    AW_NEW(pool, solver, 1);
    *out = solver;
    *solver = (aw_solver){model, comm, mesh, .stepper = stepper_for(model)};
    AW_TRY(aw_comm_agree(comm, prepare(pool, model, mesh, comm, solver, error), error));
    aw_status status = solver->stepper->start(pool, solver, cache, error);
    if (status != AW_OK)
        aw_stepper_cache_clear(cache);
    solver->start_seconds = aw_clock() - start;
    return status;
}

aw_status aw_solver_advance(aw_solver *solver, aw_error *error)
{
    AW_QUIET_PETSC;
    FLUSH_SUBNORMALS;
    assert(solver->step < solver->timeline.steps);
    solver->step++;
    for (int i = 0; i < solver->model->loads.count && !solver->stepper->work; i++)
        aw_source_advance(&solver->sources[i], &solver->scheme, solver->step);
    return solver->stepper->advance(solver, error);
}

aw_status aw_solver_archive(aw_solver *solver, aw_archive *archive, aw_error *error)
{
    AW_QUIET_PETSC;
    FLUSH_SUBNORMALS;
    AW_TRY(AW_ARCHIVE(archive, solver->step));
    for (int i = 0; i < solver->model->loads.count; i++)
        AW_TRY(AW_ARCHIVE(archive, solver->sources[i].volume));
    if (solver->stepper->archive)
        return solver->stepper->archive(solver, archive, error);
    AW_TRY(aw_space_archive(solver->space, archive, solver->state.carried, 1, 3, error));
    AW_SCRATCH(scratch);
    aw_histories histories = {0};
    AW_TRY(aw_comm_agree(
        solver->comm, solver->stepper->list_histories(&scratch, solver, &histories, error), error));
    for (int k = 0; k < histories.count; k++) {
        const aw_history *history = &histories.items[k];
        aw_status status = archive->spread(archive, history->values, &history->layout, error);
        if (status != AW_OK) {
            aw_say(error, "in the history of %s: %s", history->name, error ? error->message : "");
            return status;
        }
    }
    if (archive->restoring && solver->stepper->resume)
        solver->stepper->resume(solver);
    return AW_OK;
}

aw_status aw_solver_limit(const aw_model *model, const aw_mesh *mesh, const aw_comm *comm,
                          double *limit, aw_error *error)
{
    FLUSH_SUBNORMALS;
    return stepper_for(model)->find_limit(model, mesh, comm, limit, error);
}

const aw_state *aw_solver_state(const aw_solver *solver, const aw_probe *probe)
{
    if (solver->stepper->expose)
        solver->stepper->expose(solver, probe);
    return &solver->state;
}

void aw_solver_energy(const aw_solver *solver, double energy[2])
{
    FLUSH_SUBNORMALS;
    if (solver->stepper->energy)
        solver->stepper->energy(solver, energy);
    else
        aw_probe_energy(solver->space, &solver->state, energy);
}
