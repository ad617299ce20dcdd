#include "methods/implicit/condensed.h"

#include "methods/implicit/elements.h"
#include "methods/implicit/interior.h"
#include "methods/implicit/plate.h"
#include "solve/likeness.h"
#include "solve/plane_solver.h"

#include <string.h>

typedef struct {
    aw_elements *elements; /* these two have one for each batch */
    aw_interior *interiors;
    aw_faces faces;
    aw_skeleton *skeleton;
    aw_symmetry symmetry;
    aw_stepped_plate plate;
    aw_lanes *history;
    double *load;       /* at the next step */
    double *right_side; /* of the next step, reduced; after the solve, the skeleton's solution */
} condensed;

/* Solves a batch's interior from its skeleton, and moves the interior on. */
AW_INLINE void recover(const aw_solver *solver, const condensed *own, int b)
{
    const aw_batch *batch = &solver->space->batches[b];
    aw_lanes solution[AW_ELEMENT_UNKNOWNS], *field[3];
    memcpy(solution, own->right_side + batch->interior, (size_t)batch->inner * sizeof *solution);
    for (int k = batch->inner; k < batch->size; k++)
        for (int lane = 0; lane < AW_LANES; lane++)
            solution[k][lane] = solver->state.field[0][batch->skeleton[k - batch->inner][lane]];
    aw_interior_recover(&own->interiors[b], solution);
    for (int k = 0; k < 3; k++)
        field[k] = (aw_lanes *)(solver->state.field[k] + batch->interior);
    for (int k = 0; k < batch->inner; k++)
        AW_CORRECT(&solver->scheme, solution[k], field[0][k], field[1][k], field[2][k]);
}

/* Ends one step for a batch, if `solved`, and begins the next, while its factor is in the cache. */
AW_WIDEST static void turn_batch(const aw_solver *solver, const condensed *own, int b, bool solved)
{
    const aw_batch *batch = &solver->space->batches[b];
    const aw_elements *elements = &own->elements[b];
    if (solved)
        recover(solver, own, b);
    aw_lanes u[AW_ELEMENT_UNKNOWNS], v[AW_ELEMENT_UNKNOWNS], a[AW_ELEMENT_UNKNOWNS],
        *predicted_u = a, *predicted_v = v;
    aw_batch_gather(batch, solver->state.field[0], u);
    aw_batch_gather(batch, solver->state.field[1], v);
    aw_batch_gather(batch, solver->state.field[2], a);
    for (int k = 0; k < batch->size; k++) {
        aw_lanes next = AW_PREDICT_U(&solver->scheme, u[k], v[k], a[k]);
        predicted_v[k] = AW_PREDICT_V(&solver->scheme, v[k], a[k]);
        predicted_u[k] = next;
    }
    if (solved && elements->history)
        aw_elements_advance(elements, u, predicted_u, predicted_v, solver->state.carried);

    aw_lanes *forces = u, *right = v;
    const aw_lanes *load = (const aw_lanes *)(own->load + batch->interior);
    aw_elements_recall(elements, predicted_u, forces);
    for (int k = 0; k < batch->size; k++)
        right[k] = k < batch->inner ? load[k] - forces[batch->order[k]] : -forces[batch->order[k]];
    aw_interior_reduce(&own->interiors[b], right);
    memcpy(own->right_side + batch->interior, right, (size_t)batch->inner * sizeof *right);
    for (int k = batch->inner; k < batch->size; k++)
        for (int lane = 0; lane < AW_LANES; lane++)
            own->right_side[batch->skeleton[k - batch->inner][lane]] += right[k][lane];
}

static void turn(const aw_solver *solver, bool solved)
{
    const condensed *own = solver->own;
    const aw_space *space = solver->space;
    for (int i = 0; i < space->model->loads.count; i++)
        for (int k = 0; k < solver->sources[i].entries.count; k++)
            own->load[solver->sources[i].entries.items[k].unknown] = 0;
    for (int i = 0; i < space->model->loads.count && !own->plate.forces; i++) {
        const aw_source *source = &solver->sources[i];
        double factor = aw_source_next(source, &solver->scheme, solver->step);
        for (int k = 0; k < source->entries.count; k++)
            own->load[source->entries.items[k].unknown] += factor * source->entries.items[k].value;
    }
    memcpy(own->right_side, own->load, ((size_t)space->skeleton + 1) * sizeof *own->load);
    for (int b = 0; b < space->batch_count; b++)
        turn_batch(solver, own, b, solved);
    if (solved)
        aw_faces_advance(&own->faces, &solver->state);
    aw_faces_recall(&own->faces, &solver->state, own->right_side);
    if (aw_has_plate(space->model))
        aw_plate_recall(solver, &own->plate, own->right_side);
}

AW_WIDEST static void correct(aw_newmark scheme, int count, const double *restrict solution,
                              double *restrict u, double *restrict v, double *restrict a)
{
    for (int i = 0; i < count; i++)
        AW_CORRECT(&scheme, solution[i], u[i], v[i], a[i]);
}

static aw_status advance(aw_solver *solver, aw_error *error)
{
    condensed *own = solver->own;
    double *const *field = solver->state.field;
    aw_plane_solver_advance_loads(solver);
    AW_TRY(aw_skeleton_solve(own->skeleton, solver->space, own->right_side, error));
    if (own->plate.forces)
        aw_plate_strike(solver, &own->plate, own->right_side);
    correct(solver->scheme, solver->space->skeleton, own->right_side, field[0], field[1], field[2]);
    turn(solver, true);
    return AW_OK;
}

static bool are_alike(const aw_space *space, const aw_batch *a, const aw_batch *b)
{
    bool alike = a->material == b->material && a->mode == b->mode;
    for (int lane = 0; lane < AW_LANES && alike; lane++)
        alike = aw_cell_likeness(space->model, &space->mesh->cells[a->cell[lane]]) ==
                aw_cell_likeness(space->model, &space->mesh->cells[b->cell[lane]]);
    return alike;
}

/* The matrix is the kernel that steps the histories, applied to unit vectors. */
static aw_status factor_batch(aw_pool *pool, aw_solver *solver, int b, aw_lanes *matrix,
                              aw_error *error)
{
    const condensed *own = solver->own;
    const aw_batch *batch = &solver->space->batches[b];
    int size = batch->size;
    aw_lanes unit[AW_ELEMENT_UNKNOWNS], column[AW_ELEMENT_UNKNOWNS];
    memset(unit, 0, (size_t)size * sizeof *unit);
    for (int j = 0; j < size; j++) {
        unit[batch->order[j]] += 1;
        aw_elements_apply(&own->elements[b], unit, column);
        unit[batch->order[j]] -= 1;
        for (int i = 0; i < size; i++)
            matrix[j * size + i] = column[batch->order[i]];
    }
    return aw_interior_factor(pool, matrix, size, batch->inner, own->symmetry != AW_UNSYMMETRIC,
                              &own->interiors[b], error);
}

/* A batch that is like the one before shares its factor, and finds its matrix still there. */
static aw_status assemble_batch(aw_pool *pool, aw_solver *solver, int b, aw_lanes *matrix,
                                aw_error *error)
{
    const condensed *own = solver->own;
    const aw_batch *batch = &solver->space->batches[b];
    int size = batch->size, inner = batch->inner, outer = size - inner;
    if (b && are_alike(solver->space, batch - 1, batch))
        own->interiors[b] = own->interiors[b - 1];
    else
        AW_TRY(factor_batch(pool, solver, b, matrix, error));
    for (int lane = 0; lane < batch->count; lane++) {
        aw_local unknowns[AW_SKELETON_UNKNOWNS];
        double block[AW_SKELETON_UNKNOWNS * AW_SKELETON_UNKNOWNS];
        for (int j = 0; j < outer; j++) {
            unknowns[j] = batch->skeleton[j][lane];
            for (int i = 0; i < outer; i++)
                block[j * outer + i] = matrix[(inner + j) * size + inner + i][lane];
        }
        AW_TRY(aw_skeleton_add(own->skeleton, solver->space, outer, unknowns, block, error));
    }
    return AW_OK;
}

static aw_status create(aw_pool *pool, aw_solver *solver, aw_error *error)
{
    const aw_space *space = solver->space;
    const aw_model *model = space->model;
    condensed *own = solver->own;
    aw_law *laws = NULL;
    AW_NEW(pool, laws, model->materials.count);
    for (int m = 0; m < model->materials.count; m++)
        AW_TRY(aw_law_create(pool, &model->materials.items[m].medium, &solver->scheme, &laws[m],
                             error));
    size_t lanes = 0;
    for (int b = 0; b < space->batch_count; b++)
        lanes += (size_t)aw_elements_history_lanes(space, aw_batch_cell(space, &space->batches[b]));
    AW_NEW(pool, own->history, lanes + 1);
    AW_NEW(pool, own->elements, space->batch_count);
    AW_NEW(pool, own->interiors, space->batch_count);
    AW_NEW(pool, own->load, space->size);
    AW_NEW(pool, own->right_side, space->size);
    aw_lanes *history = own->history;
    for (int b = 0; b < space->batch_count; b++) {
        const aw_batch *batch = &space->batches[b];
        AW_TRY(aw_elements_create(pool, space, batch, &laws[batch->material], &solver->absorber,
                                  history, &own->elements[b], error));
        history += aw_elements_history_lanes(space, aw_batch_cell(space, batch));
    }
    return aw_faces_create(pool, space, &solver->scheme, &solver->absorber, &own->faces, error);
}

static aw_status add_all(aw_pool *pool, aw_solver *solver, aw_error *error)
{
    AW_SCRATCH(scratch);
    const condensed *own = solver->own;
    const aw_space *space = solver->space;
    aw_lanes *matrix = NULL;
    AW_NEW(&scratch, matrix, AW_COMPONENTS * AW_COMPONENTS * space->points * space->points);
    for (int b = 0; b < space->batch_count; b++)
        AW_TRY(assemble_batch(pool, solver, b, matrix, error));
    for (int f = 0; f < own->faces.list.count; f++) {
        double block[AW_FACE_SIZE * AW_FACE_SIZE];
        const aw_face *face = &own->faces.list.items[f];
        aw_face_matrix(&own->faces, face, block);
        AW_TRY(aw_skeleton_add(own->skeleton, space, AW_FACE_SLOTS * space->basis.n, face->unknowns,
                               block, error));
    }
    return AW_OK;
}

static void release_skeleton(void *skeleton)
{
    aw_skeleton_clear(skeleton);
}

static aw_status allocate(aw_pool *pool, aw_solver *solver, aw_stepper_cache *cache,
                          aw_error *error)
{
    condensed *own = NULL;
    AW_NEW(pool, own, 1);
    solver->own = own;
    own->skeleton = cache->kept;
    if (!own->skeleton) {
        AW_NEW(&cache->pool, own->skeleton, 1);
        AW_TRY(aw_pool_adopt(&cache->pool, release_skeleton, own->skeleton, error));
        cache->kept = own->skeleton;
    }
    return create(pool, solver, error);
}

static aw_status start(aw_pool *pool, aw_solver *solver, aw_stepper_cache *cache, aw_error *error)
{
    AW_TRY(aw_plane_solver_create(pool, solver, error));
    const aw_space *space = solver->space;
    AW_TRY(aw_comm_agree(space->comm, allocate(pool, solver, cache, error), error));
    condensed *own = solver->own;
    bool nearly = space->model->pml.form == AW_NEARLY &&
                  space->mesh->cells[space->mesh->cell_count - 1].layers;
    own->symmetry = nearly ? AW_UNSYMMETRIC : space->has_fluid ? AW_SYMMETRIC : AW_DEFINITE;
    AW_TRY(aw_skeleton_begin(own->skeleton, &own->faces, own->symmetry, error));
    AW_TRY(aw_comm_agree(space->comm, add_all(pool, solver, error), error));
    if (aw_has_plate(space->model))
        AW_TRY(aw_comm_agree(space->comm,
                             aw_plate_assemble(pool, solver, own->skeleton, &own->plate, error),
                             error));
    AW_TRY(aw_skeleton_assemble(own->skeleton, error));
    turn(solver, false);
    AW_TRY(aw_direct_factor(&own->skeleton->direct, space->comm, own->skeleton->matrix,
                            own->symmetry, error));
    return own->plate.forces ? aw_plate_start(solver, own->skeleton, &own->plate, error) : AW_OK;
}

static aw_status archive(aw_solver *solver, aw_archive *to, aw_error *error)
{
    AW_SCRATCH(scratch);
    condensed *own = solver->own;
    aw_layout points;
    AW_TRY(aw_space_archive(solver->space, to, solver->state.carried, 1, 3, error));
    AW_TRY(aw_comm_agree(
        solver->comm,
        aw_space_block_layout(&scratch, solver->space, aw_elements_history_lanes, &points, error),
        error));
    AW_TRY(to->spread(to, (double *)own->history, &points, error));
    AW_TRY(to->spread(to, own->faces.history, &own->faces.layout, error));
    if (own->plate.forces)
        AW_TRY(aw_plate_archive(solver, &own->plate, to, error));
    if (to->restoring)
        turn(solver, false);
    return AW_OK;
}

static aw_stepper_report report(const aw_solver *solver)
{
    const condensed *own = solver->own;
    aw_stepper_report out = aw_direct_report(&own->skeleton->direct);
    out.unknowns = solver->space->unknowns;
    out.analysis_reused = own->skeleton->reused;
    return out;
}

static aw_port port(const aw_solver *solver, int load)
{
    const double *forces = aw_condensed_drop(solver);
    aw_port own = aw_plane_solver_port(solver, load);
    if (forces && !solver->comm->rank)
        own.effort = forces[solver->step] / solver->model->loads.items->force;
    return own;
}

const double *aw_condensed_drop(const aw_solver *solver)
{
    return ((const condensed *)solver->own)->plate.forces;
}

const aw_stepper aw_condensed_stepper = {start,
                                         advance,
                                         aw_plane_solver_sample,
                                         aw_plane_solver_energy,
                                         port,
                                         aw_plane_solver_field,
                                         .archive = archive,
                                         .report = report};
