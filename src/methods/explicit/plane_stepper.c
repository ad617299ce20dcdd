#include "methods/explicit/plane_stepper.h"

#include "methods/explicit/calls.h"
#include "methods/explicit/forces.h"
#include "methods/explicit/walls.h"
#include "solve/plane_solver.h"

typedef struct {
    aw_leapfrog leapfrog;
    aw_plane plane;
    int *places; /* where the leapfrog has each of the space's unknowns */
} stepper;

static aw_status assemble(aw_pool *pool, const aw_space *space, const aw_absorber *absorber,
                          double step, stepper *out, aw_error *error)
{
    AW_TRY(aw_plane_create(pool, space, absorber, step, &out->plane, error));
    AW_TRY(aw_leapfrog_assemble(pool, &out->plane.lattice, &out->leapfrog, error));
    return aw_walls_link(pool, &out->plane, &out->leapfrog, error);
}

static aw_status create(aw_pool *pool, aw_solver *solver, aw_error *error)
{
    const aw_space *space = solver->space;
    stepper *own = NULL;
    AW_NEW(pool, own, 1);
    solver->own = own;
    AW_TRY(assemble(pool, space, &solver->absorber, space->model->time.step, own, error));
    AW_TRY(aw_leapfrog_staff(pool, &own->leapfrog, solver->threads, error));
    AW_NEW(pool, own->places, space->size);
    for (int i = 0; i < space->size; i++)
        own->places[i] = i < space->skeleton ? own->leapfrog.places[i] : AW_NOWHERE;
    const aw_engine *e = &own->leapfrog.bodies->engine;
    const aw_lattice *lattice = &own->plane.lattice;
    for (int cell = 0; cell < lattice->cells.count; cell++)
        if (space->slot[cell] >= 0)
            for (int k = 0; k < e->inner * lattice->cells.items[cell].kind.components; k++) {
                int node = e->nodes[k % e->inner], c = k / e->inner;
                own->places[lattice->unknown(lattice, cell, node, c)] = aw_leapfrog_interior(
                    &own->leapfrog, aw_cell_medium(space->model, &space->mesh->cells[cell])->fluid,
                    cell, node, c);
            }
    return AW_OK;
}

static aw_status start(aw_pool *pool, aw_solver *solver, aw_stepper_cache *cache, aw_error *error)
{
    (void)cache;
    AW_TRY(aw_plane_solver_create(pool, solver, error));
    AW_TRY(aw_comm_agree(solver->comm, create(pool, solver, error), error));
    stepper *own = solver->own;
    return aw_nodal_forces_create(pool, &own->leapfrog, solver->sources, solver->model->loads.count,
                                  solver->timeline.steps * solver->timeline.substeps, own->places,
                                  error);
}

static void expose_unknown(const aw_solver *solver, aw_local unknown)
{
    const stepper *own = solver->own;
    double values[3];
    aw_leapfrog_read(&own->leapfrog, own->places[unknown], values);
    for (int k = 0; k < 3; k++)
        solver->state.field[k][unknown] = values[k];
}

static void expose_carried(const aw_solver *solver, const aw_batch *batch, int lane)
{
    const stepper *own = solver->own;
    const aw_engine *e = &own->leapfrog.bodies[batch->medium->fluid].engine;
    int cell = batch->cell[lane], slot = own->leapfrog.slot[cell];
    const aw_pack *pack = &e->packs.items[slot / e->lanes];
    for (int k = 0; k < pack->kind.carried; k++) {
        int at = k - k % e->points + aw_plane_node(&own->plane, cell, k % e->points);
        solver->state.carried[batch->carried + at * AW_LANES + lane] =
            own->leapfrog.unit *
            aw_engine_get(e, pack->carried, (size_t)k * e->lanes + slot % e->lanes);
    }
}

static void sample(const aw_solver *solver, int gauge, double out[AW_SOLVED_QUANTITIES])
{
    const aw_probe *probe = &solver->probes.items[gauge];
    for (int k = 0; k < probe->batch->size; k++)
        expose_unknown(solver, probe->unknowns[k]);
    expose_carried(solver, probe->batch, probe->lane);
    aw_plane_solver_sample(solver, gauge, out);
}

static const double *field(const aw_solver *solver)
{
    const aw_space *space = solver->space;
    for (aw_local i = 0; i < space->size; i++)
        expose_unknown(solver, i);
    for (int b = 0; b < space->batch_count; b++)
        for (int lane = 0; lane < space->batches[b].count; lane++)
            expose_carried(solver, &space->batches[b], lane);
    return aw_plane_solver_field(solver);
}

static aw_stepper_report report(const aw_solver *solver)
{
    return (aw_stepper_report){.solver = "none", .unknowns = solver->space->unknowns};
}

aw_status aw_plane_find_limit(const aw_model *model, const aw_mesh *mesh, const aw_comm *comm,
                              double *limit, aw_error *error)
{
    AW_SCRATCH(scratch);
    const aw_absorber absorber = aw_absorber_of(model, mesh->extent);
    aw_space *space = NULL;
    stepper own;
    aw_status status = aw_space_create(&scratch, model, mesh, comm, &space, error);
    if (status == AW_OK)
        status = assemble(&scratch, space, &absorber, 0, &own, error);
    AW_TRY(aw_comm_agree(comm, status, error));
    *limit = aw_leapfrog_limit(&own.leapfrog, model);
    return AW_OK;
}

const aw_stepper aw_explicit_stepper = {
    .start = start, AW_LEAPFROG_CALLS, .report = report, .sample = sample, .field = field};
