#include "methods/implicit/plate.h"

static double inertia_of(const aw_solver *solver)
{
    return aw_or(solver->model->loads.items->mass, 0) * solver->scheme.to_a;
}

aw_status aw_plate_assemble(aw_pool *pool, const aw_solver *solver, aw_skeleton *skeleton,
                            aw_stepped_plate *out, aw_error *error)
{
    const aw_space *space = solver->space;
    double inertia = inertia_of(solver);
    AW_TRY(aw_plate_tie(pool, space, AW_VERTICAL_STIFFNESS, &out->ties, error));
    for (int i = 0; i < out->ties.ties.count; i++)
        AW_TRY(aw_skeleton_add(skeleton, space, 2, out->ties.ties.items[i].unknowns,
                               out->ties.ties.items[i].matrix, error));
    if (out->ties.rim >= 0)
        AW_TRY(aw_skeleton_add(skeleton, space, 1, &out->ties.rim, &inertia, error));
    if (aw_has_drop(solver->model)) {
        AW_NEW(pool, out->yielding, space->skeleton + 1);
        AW_NEW(pool, out->forces, solver->timeline.steps + 1);
        out->mass.speed = aw_drop_speed(solver->model->loads.items);
    }
    return AW_OK;
}

static double sinking(const aw_solver *solver, const aw_stepped_plate *plate, const double *vector)
{
    double own = plate->ties.rim < 0 ? 0 : -vector[plate->ties.rim];
    aw_comm_sum(solver->comm, &own, 1);
    return own;
}

aw_status aw_plate_start(const aw_solver *solver, aw_skeleton *skeleton, aw_stepped_plate *plate,
                         aw_error *error)
{
    if (plate->ties.rim >= 0)
        plate->yielding[plate->ties.rim] = -1;
    AW_TRY(aw_skeleton_solve(skeleton, solver->space, plate->yielding, error));
    plate->compliance = sinking(solver, plate, plate->yielding);
    return AW_OK;
}

void aw_plate_recall(const aw_solver *solver, const aw_stepped_plate *plate, double *right_side)
{
    double *const *field = solver->state.field;
    aw_local rim = plate->ties.rim;
    if (rim >= 0)
        right_side[rim] += inertia_of(solver) * AW_PREDICT_U(&solver->scheme, field[0][rim],
                                                             field[1][rim], field[2][rim]);
}

/* The spring, the mass and the ground all give way in proportion to the force. */
void aw_plate_strike(const aw_solver *solver, aw_stepped_plate *plate, double *solution)
{
    const aw_load *load = solver->model->loads.items;
    if (plate->mass.gone > 0)
        return;
    double free = AW_PREDICT_U(&solver->scheme, plate->mass.fallen, plate->mass.speed,
                               plate->mass.acceleration),
           slowing = 1 / (load->drop.mass * solver->scheme.to_a),
           force = (free - sinking(solver, plate, solution)) /
                   (1 / load->drop.stiffness + slowing + plate->compliance);
    plate->mass.gone = force < 0;
    force = plate->forces[solver->step] = fmax(force, 0);
    AW_CORRECT(&solver->scheme, free - slowing * force, plate->mass.fallen, plate->mass.speed,
               plate->mass.acceleration);
    for (aw_local i = 0; i < solver->space->skeleton; i++)
        solution[i] += force * plate->yielding[i];
}

aw_status aw_plate_archive(const aw_solver *solver, aw_stepped_plate *plate, aw_archive *archive,
                           aw_error *error)
{
    AW_TRY(AW_ARCHIVE(archive, plate->mass));
    return archive->shared(archive, plate->forces,
                           sizeof *plate->forces * (solver->timeline.steps + 1), error);
}
