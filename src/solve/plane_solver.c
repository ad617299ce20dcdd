#include "solve/plane_solver.h"

/* A view has a gauge on each mode of its group. */
static aw_status place_gauges(aw_pool *pool, aw_solver *solver, aw_error *error)
{
    const aw_model *model = solver->model;
    for (int v = 0; v < model->views.count; v++) {
        const aw_view *view = &model->views.items[v];
        for (int k = 0; k < model->modes.count; k++) {
            aw_location place = aw_location_on(model, solver->mesh, solver->places[v], k);
            if (model->modes.items[k].group != view->group || solver->space->slot[place.cell] < 0)
                continue;
            aw_pattern pattern = aw_pattern_at(&model->modes.items[k], view->azimuth);
            AW_APPEND(pool, solver->gauges,
                      (aw_gauge){v / model->axes,
                                 view->azimuth,
                                 {view->share * pattern.along, view->share * pattern.across}});
            AW_APPEND(pool, solver->probes, (aw_probe){0});
            AW_TRY(aw_probe_create(pool, solver->space, place,
                                   &solver->probes.items[solver->probes.count - 1], error));
        }
    }
    return AW_OK;
}

static aw_status create(aw_pool *pool, aw_solver *solver, aw_error *error)
{
    const aw_model *model = solver->model;
    double *values = NULL;
    aw_location *places = NULL;
    solver->absorber = aw_absorber_of(model, solver->mesh->extent);
    AW_TRY(aw_space_create(pool, model, solver->mesh, solver->comm, &solver->space, error));
    AW_NEW(pool, values, aw_state_size(solver->space, 3));
    solver->state = aw_state_over(solver->space, values, 3);
    AW_NEW(pool, places, model->loads.count);
    AW_TRY(aw_loads_locate(model, solver->mesh, places, error));
    for (int i = 0; i < model->loads.count; i++)
        AW_TRY(aw_source_place(pool, solver->space, &model->loads.items[i], places[i],
                               &solver->sources[i], error));
    return place_gauges(pool, solver, error);
}

aw_status aw_plane_solver_create(aw_pool *pool, aw_solver *solver, aw_error *error)
{
    return aw_comm_agree(solver->comm, create(pool, solver, error), error);
}

void aw_plane_solver_sample(const aw_solver *solver, int gauge, double out[AW_SOLVED_QUANTITIES])
{
    aw_probe_read(&solver->probes.items[gauge], solver->space, &solver->state, out);
}

void aw_plane_solver_energy(const aw_solver *solver, double out[2])
{
    aw_probe_energy(solver->space, &solver->state, out);
}

aw_port aw_plane_solver_port(const aw_solver *solver, int load)
{
    return aw_source_port(&solver->sources[load], solver->space, &solver->state, solver->step);
}

const double *aw_plane_solver_field(const aw_solver *solver)
{
    return solver->state.carried;
}

void aw_plane_solver_advance_loads(aw_solver *solver)
{
    for (int i = 0; i < solver->model->loads.count; i++)
        aw_source_advance(&solver->sources[i], &solver->scheme, solver->step);
}
