#include "solve/steady.h"

#include "solve/petsc.h"
#include "solve/plane_solver.h"
#include "solve/plate.h"
#include "solve/solver.h"
#include "solve/steady_terms.h"

#include <string.h>

struct aw_steady {
    aw_model model;
    aw_comm alone;
    aw_solver solver; /* for its space, loads, probes and state */
    int motion;
    aw_plate_ties plate;
    aw_steady_block block;
    double complex s, *vector;
    aw_factors *factors;
    double *scales, *doubled; /* the first make the skeleton's diagonal about 1 */
    bool *recovered;          /* of each cell */
    Mat matrix;
    Vec right_side, solution;
    aw_direct direct;
    double block_room[4 * AW_SKELETON_UNKNOWNS * AW_SKELETON_UNKNOWNS];
};

/* A row meets the edges of at most the cells that touch its node, and an edge's terms. */
static aw_status create_matrix(aw_pool *pool, aw_steady *own, aw_error *error)
{
    AW_SCRATCH(scratch);
    const aw_space *space = own->solver.space;
    PetscInt size = 2 * space->skeleton, *counts = NULL;
    AW_NEW(&scratch, counts, size + 2);
    for (const aw_batch *b = space->batches; b < space->batches + space->batch_count; b++)
        for (int k = 0; k < 2 * b->count * (b->size - b->inner); k++) {
            PetscInt row = 2 * b->skeleton[k / 2 / b->count][k / 2 % b->count] + k % 2;
            counts[row] =
                PetscMin(counts[row] + 2 * (b->size - b->inner + 2 * space->basis.n), size - row);
        }
    void *handles[] = {&own->matrix, &own->right_side, &own->solution, &own->direct.ksp};
    for (int i = 0; i < AW_COUNT(handles); i++)
        AW_TRY(aw_petsc_own(pool, handles[i], error));
    AW_PETSC(MatCreate(own->alone.mpi, &own->matrix));
    AW_PETSC(MatSetSizes(own->matrix, size, size, size, size));
    AW_PETSC(MatSetType(own->matrix, MATSBAIJ));
    AW_PETSC(MatXAIJSetPreallocation(own->matrix, 1, counts, NULL, counts, NULL));
    AW_PETSC(MatSetOption(own->matrix, MAT_IGNORE_LOWER_TRIANGULAR, PETSC_TRUE));
    AW_PETSC(MatCreateVecs(own->matrix, &own->solution, &own->right_side));
    return AW_OK;
}

aw_status aw_steady_create(aw_pool *pool, const aw_model *model, const aw_mesh *mesh,
                           const aw_location *places, int motion, aw_steady **out, aw_error *error)
{
    AW_QUIET_PETSC;
    aw_steady *own = NULL;
    AW_NEW(pool, own, 1);
    *out = own;
    own->model = *model;
    own->motion = motion;
    own->alone = (aw_comm){MPI_COMM_SELF, 0, 1};
    if (motion != AW_VERTICAL_STIFFNESS) {
        AW_NEW(pool, own->model.modes.items, 1);
        *own->model.modes.items = aw_plate_mode(motion);
        own->model.views.count = 0;
    }
    own->solver = (aw_solver){&own->model, &own->alone, mesh, places};
    AW_NEW(pool, own->solver.sources, model->loads.count);
    AW_TRY(aw_plane_solver_create(pool, &own->solver, error));
    const aw_space *space = own->solver.space;
    if (aw_has_plate(model))
        AW_TRY(aw_plate_tie(pool, space, motion, &own->plate, error));
    AW_NEW(pool, own->vector, space->size);
    AW_NEW(pool, own->factors, model->materials.count);
    AW_NEW(pool, own->scales, space->skeleton);
    AW_NEW(pool, own->doubled, 4 * (size_t)space->skeleton);
    AW_NEW(pool, own->recovered, mesh->cell_count);
    return create_matrix(pool, own, error);
}

/* x + iy times a + ib is the symmetric [x, −y; −y, −x], which gives the conjugate. PETSc inserts
 * fastest in ascending order. */
static aw_status add_block(aw_steady *own, aw_error *error)
{
    const aw_steady_block *b = &own->block;
    PetscInt rows[2 * AW_SKELETON_UNKNOWNS];
    int from[AW_SKELETON_UNKNOWNS], count = 0;
    for (int k = b->inner; k < b->size; k++) {
        aw_local unknown = b->unknowns[k];
        if (unknown == own->solver.space->skeleton)
            continue;
        int at = count++;
        for (; at > 0 && b->unknowns[from[at - 1]] > unknown; at--)
            from[at] = from[at - 1];
        from[at] = k;
        if (own->scales[unknown] == 0)
            own->scales[unknown] = 1 / sqrt(cabs(b->entries[k * b->size + k]));
    }
    for (int i = 0; i < count; i++)
        for (int j = 0; j < count; j++) {
            double complex value =
                b->entries[from[i] > from[j] ? from[i] * b->size + from[j]
                                             : from[j] * b->size + from[i]] *
                (own->scales[b->unknowns[from[i]]] * own->scales[b->unknowns[from[j]]]);
            double *corner = own->block_room + 4 * i * count + 2 * j;
            corner[0] = creal(value);
            corner[1] = corner[2 * count] = -cimag(value);
            corner[2 * count + 1] = -creal(value);
        }
    for (int i = 0; i < 2 * count; i++)
        rows[i] = 2 * b->unknowns[from[i / 2]] + i % 2;
    AW_PETSC(
        MatSetValues(own->matrix, 2 * count, rows, 2 * count, rows, own->block_room, ADD_VALUES));
    return AW_OK;
}

static void make_cell(aw_steady *own, int cell)
{
    aw_steady_cell(own->solver.space, cell, own->s,
                   own->factors[own->solver.mesh->cells[cell].material], &own->block);
}

static aw_status assemble(aw_steady *own, aw_error *error)
{
    const aw_space *space = own->solver.space;
    AW_PETSC(MatZeroEntries(own->matrix));
    memset(own->scales, 0, sizeof *own->scales * space->skeleton);
    for (int cell = 0; cell < space->mesh->cell_count; cell++) {
        make_cell(own, cell);
        aw_steady_reduce(&own->block, own->vector);
        own->recovered[cell] = false;
        AW_TRY(add_block(own, error));
    }
    for (int edge = 0; edge < space->mesh->edge_count; edge++)
        if (aw_steady_edge(space, edge, own->s, &own->block))
            AW_TRY(add_block(own, error));
    own->block.size = 2;
    own->block.inner = 0;
    for (const aw_tie *tie = own->plate.ties.items;
         tie < own->plate.ties.items + own->plate.ties.count; tie++) {
        memcpy(own->block.unknowns, tie->unknowns, sizeof tie->unknowns);
        for (int i = 0; i < AW_COUNT(tie->matrix); i++)
            own->block.entries[i] = tie->matrix[i];
        AW_TRY(add_block(own, error));
    }
    AW_PETSC(MatAssemblyBegin(own->matrix, MAT_FINAL_ASSEMBLY));
    AW_PETSC(MatAssemblyEnd(own->matrix, MAT_FINAL_ASSEMBLY));
    return AW_OK;
}

static aw_status solve_skeleton(aw_steady *own, aw_error *error)
{
    aw_local count = own->solver.space->skeleton;
    double *right = own->doubled, *found = right + 2 * (size_t)count;
    for (aw_local i = 0; i < count; i++) {
        right[2 * i] = own->scales[i] * creal(own->vector[i]);
        right[2 * i + 1] = -own->scales[i] * cimag(own->vector[i]);
    }
    AW_TRY(aw_direct_factor(&own->direct, &own->alone, own->matrix, AW_SYMMETRIC, error));
    AW_PETSC(VecPlaceArray(own->right_side, right));
    AW_PETSC(VecPlaceArray(own->solution, found));
    aw_status status = aw_direct_solve(&own->direct, own->right_side, own->solution, error);
    AW_PETSC(VecResetArray(own->right_side));
    AW_PETSC(VecResetArray(own->solution));
    for (aw_local i = 0; i < count; i++)
        own->vector[i] = own->scales[i] * CMPLX(found[2 * i], found[2 * i + 1]);
    own->vector[count] = 0;
    return status;
}

/* A plate is solved for a unit force at its rim. */
aw_status aw_steady_solve(aw_steady *own, double complex s, double complex *stiffness,
                          aw_error *error)
{
    AW_QUIET_PETSC;
    const aw_model *model = &own->model;
    const aw_space *space = own->solver.space;
    own->s = s;
    for (int m = 0; m < model->materials.count; m++)
        own->factors[m] = aw_material_factors(&model->materials.items[m], s);
    memset(own->vector, 0, sizeof *own->vector * space->size);
    if (aw_has_plate(model))
        own->vector[own->plate.rim] = 1;
    for (int i = 0; i < model->loads.count && !aw_has_plate(model); i++) {
        const aw_source *source = &own->solver.sources[i];
        for (const aw_load_entry *e = source->entries.items;
             e < source->entries.items + source->entries.count; e++)
            own->vector[e->unknown] +=
                aw_load_kind_of(&model->loads.items[i]).in_fluid ? -e->value : e->value;
    }
    AW_TRY(assemble(own, error));
    AW_TRY(solve_skeleton(own, error));
    if (!aw_has_plate(model))
        return AW_OK;
    const aw_load *plate = model->loads.items;
    bool turns = own->motion == AW_ROCKING_STIFFNESS || own->motion == AW_TORSIONAL_STIFFNESS;
    *stiffness = (turns ? plate->radius * plate->radius : 1) / own->vector[own->plate.rim];
    double complex force =
        -plate->force * *stiffness / (*stiffness + aw_or(plate->mass, 0) * s * s);
    for (aw_local i = 0; i < space->skeleton; i++)
        own->vector[i] *= force;
    return AW_OK;
}

/* The probe reads the real and then the imaginary part. A solid's stress follows from its strain.
 */
static void read_probe(aw_steady *own, const aw_probe *probe,
                       double complex out[AW_SOLVED_QUANTITIES])
{
    const aw_batch *batch = probe->batch;
    int cell = batch->cell[probe->lane];
    if (!own->recovered[cell]) {
        make_cell(own, cell);
        aw_steady_recover(&own->block, own->vector);
        own->recovered[cell] = true;
    }
    const double complex rates[] = {1, own->s, own->s * own->s};
    double parts[2][AW_SOLVED_QUANTITIES] = {{0}};
    for (int part = 0; part < 2; part++) {
        for (int k = 0; k < 3 * batch->size; k++) {
            aw_local unknown = probe->unknowns[k / 3];
            own->solver.state.field[k % 3][unknown] =
                creal((part ? -I : 1) * rates[k % 3] * own->vector[unknown]);
        }
        aw_probe_read(probe, own->solver.space, &own->solver.state, parts[part]);
    }
    for (int q = 0; q < AW_SOLVED_QUANTITIES; q++)
        out[q] = CMPLX(parts[0][q], parts[1][q]);
    if (batch->medium->fluid)
        return;
    const aw_moduli m = aw_moduli_at(batch->medium, probe->height, own->factors[batch->material]);
    double complex strain[AW_TENSOR];
    for (int i = 0; i < AW_TENSOR; i++)
        strain[i] = (i >= AW_RZ ? 2 : 1) * out[aw_strain_quantities[i]];
    aw_moduli_read(&m, strain, out);
}

void aw_steady_read(aw_steady *own, const aw_columns *columns, double complex *out)
{
    for (int k = 0, first = 0; k < own->solver.gauges.count; k++) {
        const aw_gauge *gauge = &own->solver.gauges.items[k];
        double complex solved[AW_SOLVED_QUANTITIES];
        read_probe(own, &own->solver.probes.items[k], solved);
        while (columns->items[first].station < gauge->station)
            first++;
        for (int c = first; c < columns->count && columns->items[c].station == gauge->station;
             c++) {
            const aw_quantity_sum sum =
                aw_gauge_sum(&own->model, gauge, columns->items[c].quantity);
            for (int i = 0; i < AW_SUMMANDS; i++)
                out[c] += sum.factor[i] * solved[sum.solved[i]];
        }
    }
}

aw_stepper_report aw_steady_report(const aw_steady *own)
{
    aw_stepper_report out = aw_direct_report(&own->direct);
    out.unknowns = own->solver.space->unknowns;
    return out;
}
