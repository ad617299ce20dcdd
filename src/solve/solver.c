#include "solve/solver.h"

#include "base/system.h"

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

static aw_status prepare(aw_pool *pool, const aw_model *model, const aw_mesh *mesh,
                         const aw_team *team, aw_solver *solver, aw_error *error)
{
    solver->scheme = aw_model_scheme(model);
    solver->timeline = aw_model_timeline(model);
    solver->absorber = aw_model_absorber(model, mesh->extent);
    AW_TRY(aw_space_create(pool, model, mesh, team, &solver->space, error));
    solver->unknowns = solver->space->unknowns;
    double *values = NULL;
    aw_location *places = NULL;
    AW_NEW(pool, values, aw_state_size(solver->space, 3));
    solver->state = aw_state_over(solver->space, values, 3);
    AW_NEW(pool, places, model->loads.count);
    AW_NEW(pool, solver->sources, model->loads.count);
    AW_TRY(aw_loads_locate(model, mesh, places, error));
    for (int i = 0; i < model->loads.count; i++)
        AW_TRY(aw_source_create(pool, solver->space, &solver->timeline, &model->loads.items[i],
                                places[i], &solver->sources[i], error));
    return AW_OK;
}

aw_status aw_solver_create(aw_pool *pool, const aw_model *model, const aw_mesh *mesh,
                           const aw_team *team, aw_skeleton *skeleton, aw_solver **out,
                           aw_error *error)
{
    AW_QUIET_PETSC;
    FLUSH_SUBNORMALS;
    double start = aw_clock();
    aw_solver *solver = NULL;
    AW_NEW(pool, solver, 1);
    *out = solver;
    solver->skeleton = skeleton;
    solver->formulation =
        model->formulation == AW_NODAL ? &aw_nodal_formulation : &aw_condensed_formulation;
    AW_TRY(aw_team_agree(team, prepare(pool, model, mesh, team, solver, error), error));
    AW_TRY(solver->formulation->assemble(pool, solver, error));
    solver->assemble_seconds = aw_clock() - start;
    AW_TRY(aw_direct_factor(solver->direct, team, solver->matrix, solver->symmetry, error));
    solver->factor_seconds = aw_clock() - start - solver->assemble_seconds;
    return AW_OK;
}

aw_status aw_solver_advance(aw_solver *solver, aw_error *error)
{
    AW_QUIET_PETSC;
    FLUSH_SUBNORMALS;
    solver->step++;
    for (int i = 0; i < solver->space->model->loads.count; i++)
        aw_source_advance(&solver->sources[i], &solver->scheme, solver->step);
    return solver->formulation->advance(solver, error);
}

aw_status aw_solver_archive(aw_solver *solver, aw_archive *archive, aw_error *error)
{
    AW_QUIET_PETSC;
    FLUSH_SUBNORMALS;
    AW_TRY(AW_ARCHIVE(archive, solver->step));
    for (int i = 0; i < solver->space->model->loads.count; i++)
        AW_TRY(AW_ARCHIVE(archive, solver->sources[i].volume));
    AW_TRY(aw_space_archive(solver->space, archive, solver->state.carried, 1, 3, error));
    return solver->formulation->archive(solver, archive, error);
}
