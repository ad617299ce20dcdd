#include "methods/nodal/stepper.h"

#include "methods/nodal/element.h"
#include "solve/petsc.h"
#include "solve/plane_solver.h"

/* The chain goes as the matrices do: d'', d', d and ∫d dt. Its velocities are the state's a, v
 * and u from the second on. */
typedef struct {
    Mat matrices[AW_NODAL_MATRICES], effective;
    Vec chain[AW_NODAL_MATRICES], right_side, local;
    double *values[AW_NODAL_MATRICES]; /* of the chain */
    VecScatter to_state;
    aw_direct direct;
    double gains[AW_NODAL_MATRICES]; /* of each link on the new d'' */
    aw_layout layout;
} nodal;

static PetscInt row_of(const aw_space *space, aw_local unknown)
{
    int64_t key = space->layout.keys[unknown];
    return (PetscInt)(key / space->kinds * AW_NODAL_UNKNOWNS + key % space->kinds);
}

/* A node's rows have at most the columns of its elements, which is counted generously. */
static aw_status make_matrices(const aw_space *space, nodal *own, aw_error *error)
{
    AW_SCRATCH(scratch);
    PetscInt first = 0, end = 0, total = 0, *inside = NULL, *outside = NULL;
    AW_PETSC(VecGetOwnershipRange(own->right_side, &first, &end));
    AW_PETSC(VecGetSize(own->right_side, &total));
    AW_NEW(&scratch, inside, end - first);
    AW_NEW(&scratch, outside, end - first);
    for (int c = 0; c < space->mesh->cell_count; c++)
        for (int k = 0; k < space->points * AW_NODAL_UNKNOWNS; k++) {
            aw_global row = aw_space_node(space, c, k / AW_NODAL_UNKNOWNS) * AW_NODAL_UNKNOWNS +
                            k % AW_NODAL_UNKNOWNS;
            if (row < first || row >= end)
                continue;
            inside[row - first] = PetscMin(inside[row - first] + 5 * space->points, end - first);
            outside[row - first] =
                PetscMin(outside[row - first] + 5 * space->points, total - (end - first));
        }
    for (int k = 0; k <= AW_NODAL_MATRICES; k++) {
        Mat *matrix = k < AW_NODAL_MATRICES ? &own->matrices[k] : &own->effective;
        AW_PETSC(MatCreateAIJ(space->comm->mpi, end - first, end - first, total, total, 0, inside,
                              0, outside, matrix));
        AW_PETSC(MatSetOption(*matrix, MAT_IGNORE_ZERO_ENTRIES, PETSC_TRUE));
    }
    return AW_OK;
}

static aw_status make_vectors(aw_pool *pool, const aw_space *space, nodal *own, aw_error *error)
{
    PetscInt total = (PetscInt)(space->layout.total / space->kinds * AW_NODAL_UNKNOWNS);
    PetscInt first = 0, end = 0, count = 0, *rows = NULL, *slots = NULL;
    AW_PETSC(VecCreateMPI(space->comm->mpi, PETSC_DECIDE, total, &own->right_side));
    int64_t *keys = NULL;
    AW_PETSC(VecGetOwnershipRange(own->right_side, &first, &end));
    for (int k = 0; k < AW_NODAL_MATRICES; k++) {
        AW_NEW(pool, own->values[k], end - first);
        AW_PETSC(VecCreateMPIWithArray(space->comm->mpi, 1, end - first, total, own->values[k],
                                       &own->chain[k]));
    }
    AW_NEW(pool, keys, end - first);
    for (PetscInt row = first; row < end; row++)
        keys[row - first] = row;
    own->layout = (aw_layout){keys, (size_t)(end - first), total};

    IS *sets = NULL;
    AW_NEW(pool, sets, 2);
    AW_NEW(pool, rows, space->size);
    AW_NEW(pool, slots, space->size);
    for (aw_local i = 0; i < space->size; i++)
        if (space->layout.keys[i] >= 0) {
            rows[count] = row_of(space, i);
            slots[count++] = i;
        }
    for (int k = 0; k < 2; k++) {
        AW_TRY(aw_petsc_own(pool, &sets[k], error));
        AW_PETSC(
            ISCreateGeneral(PETSC_COMM_SELF, count, k ? slots : rows, PETSC_USE_POINTER, &sets[k]));
    }
    AW_PETSC(VecCreateSeq(PETSC_COMM_SELF, space->size, &own->local));
    AW_PETSC(VecScatterCreate(own->right_side, sets[0], own->local, sets[1], &own->to_state));
    return AW_OK;
}

static aw_status add_element(const aw_solver *solver, nodal *own, int c, aw_nodal_matrices *element,
                             aw_error *error)
{
    const aw_space *space = solver->space;
    int size = space->points * AW_NODAL_UNKNOWNS;
    PetscInt rows[AW_NODAL_SIZE];
    for (int k = 0; k < size; k++) {
        int node = k / AW_NODAL_UNKNOWNS, kind = k % AW_NODAL_UNKNOWNS;
        rows[k] = (PetscInt)(aw_space_node(space, c, node) * AW_NODAL_UNKNOWNS + kind);
        if (kind < AW_PLANAR && aw_space_unknown(space, c, node, kind) == space->skeleton) {
            AW_PETSC(
                MatSetValues(own->effective, 1, &rows[k], 1, &rows[k], (double[]){1}, ADD_VALUES));
            rows[k] = -1;
        }
    }
    aw_nodal_element(space, &solver->absorber, &space->mesh->cells[c], element);
    for (int i = 0; i < size; i++) {
        double sum[AW_NODAL_SIZE] = {0};
        for (int k = 0; k < AW_NODAL_MATRICES; k++) {
            AW_PETSC(MatSetValues(own->matrices[k], 1, &rows[i], size, rows, element->entry[k][i],
                                  ADD_VALUES));
            for (int j = 0; j < size; j++)
                sum[j] += own->gains[k] * element->entry[k][i][j];
        }
        AW_PETSC(MatSetValues(own->effective, 1, &rows[i], size, rows, sum, ADD_VALUES));
    }
    return AW_OK;
}

static aw_status start(aw_pool *pool, aw_solver *solver, aw_stepper_cache *cache, aw_error *error)
{
    AW_TRY(aw_plane_solver_create(pool, solver, error));
    (void)cache;
    const aw_space *space = solver->space;
    const aw_newmark *scheme = &solver->scheme;
    nodal *own = NULL;
    aw_nodal_matrices *element = NULL;
    AW_NEW(pool, own, 1);
    AW_NEW(pool, element, 1);
    *own = (nodal){.gains = {1, scheme->gamma * scheme->step, 1 / scheme->to_a,
                             aw_newmark_to_integral(scheme)}};
    void *handles[] = {&own->effective, &own->right_side, &own->local, &own->to_state,
                       &own->direct.ksp};
    for (int i = 0; i < AW_COUNT(handles); i++)
        AW_TRY(aw_petsc_own(pool, handles[i], error));
    for (int k = 0; k < AW_NODAL_MATRICES; k++) {
        AW_TRY(aw_petsc_own(pool, &own->matrices[k], error));
        AW_TRY(aw_petsc_own(pool, &own->chain[k], error));
    }
    AW_TRY(make_vectors(pool, space, own, error));
    AW_TRY(make_matrices(space, own, error));
    for (int c = 0; c < space->mesh->cell_count; c++)
        if (space->slot[c] >= 0)
            AW_TRY(add_element(solver, own, c, element, error));
    for (int k = 0; k <= AW_NODAL_MATRICES; k++) {
        Mat matrix = k < AW_NODAL_MATRICES ? own->matrices[k] : own->effective;
        AW_PETSC(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
        AW_PETSC(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
    }
    solver->own = own;
    return aw_direct_factor(&own->direct, space->comm, own->effective, AW_UNSYMMETRIC, error);
}

/* The negative of the load's rate. The trapezoidal integral of this central difference has no
 * drift, which that of the exact rate has. */
static aw_status set_load(const aw_solver *solver, const nodal *own, aw_error *error)
{
    AW_PETSC(VecZeroEntries(own->right_side));
    for (int i = 0; i < solver->model->loads.count; i++) {
        const aw_source *source = &solver->sources[i];
        int step = solver->step;
        /* Step 0 is at rest, so its share of the rate falls to step 1. */
        double change = aw_drive_at(&source->drive, step + 1) -
                        aw_drive_at(&source->drive, step - 1) +
                        (step == 1 ? aw_drive_at(&source->drive, 1) : 0);
        for (int k = 0; k < source->entries.count; k++)
            AW_PETSC(VecSetValues(
                own->right_side, 1,
                (PetscInt[]){row_of(solver->space, source->entries.items[k].unknown)},
                (double[]){-source->entries.items[k].value * change / (2 * solver->scheme.step)},
                ADD_VALUES));
    }
    AW_PETSC(VecAssemblyBegin(own->right_side));
    AW_PETSC(VecAssemblyEnd(own->right_side));
    return AW_OK;
}

static aw_status advance(aw_solver *solver, aw_error *error)
{
    aw_plane_solver_advance_loads(solver);
    nodal *own = solver->own;
    const aw_newmark *scheme = &solver->scheme;
    Vec *chain = own->chain;
    double dt = scheme->step;
    const double predictors[AW_NODAL_MATRICES][3] = {
        {0},
        {(1 - scheme->gamma) * dt},
        {(0.5 - scheme->beta) * dt * dt, dt},
        {scheme->old_weight * dt * dt * dt, dt * dt / 2, dt}};
    AW_TRY(set_load(solver, own, error));
    for (int k = AW_NODAL_MATRICES - 1; k > 0; k--) {
        AW_PETSC(VecMAXPY(chain[k], k, predictors[k], chain));
        AW_PETSC(MatMultAdd(own->matrices[k], chain[k], own->right_side, own->right_side));
    }
    AW_PETSC(VecScale(own->right_side, -1));
    AW_TRY(aw_direct_solve(&own->direct, own->right_side, chain[0], error));
    for (int k = 1; k < AW_NODAL_MATRICES; k++) {
        AW_PETSC(VecAXPY(chain[k], own->gains[k], chain[0]));
        AW_PETSC(VecPlaceArray(own->local, solver->state.field[AW_NODAL_G - k]));
        AW_PETSC(
            VecScatterBegin(own->to_state, chain[k], own->local, INSERT_VALUES, SCATTER_FORWARD));
        AW_PETSC(
            VecScatterEnd(own->to_state, chain[k], own->local, INSERT_VALUES, SCATTER_FORWARD));
        AW_PETSC(VecResetArray(own->local));
    }
    return AW_OK;
}

static aw_status archive(aw_solver *solver, aw_archive *to, aw_error *error)
{
    const nodal *own = solver->own;
    AW_TRY(aw_space_archive(solver->space, to, solver->state.carried, 1, 3, error));
    for (int k = 0; k < AW_NODAL_MATRICES; k++)
        AW_TRY(to->spread(to, own->values[k], &own->layout, error));
    return AW_OK;
}

static aw_stepper_report report(const aw_solver *solver)
{
    const nodal *own = solver->own;
    aw_stepper_report out = aw_direct_report(&own->direct);
    out.unknowns =
        solver->space->unknowns + own->layout.total / AW_NODAL_UNKNOWNS * AW_PLANAR_TENSOR;
    return out;
}

const aw_stepper aw_nodal_stepper = {start, advance, AW_READS_OF_STATE, .archive = archive,
                                     .report = report};
