#include "methods/implicit/skeleton.h"

#include "base/hash.h"

typedef struct {
    const aw_space *space;
    bool symmetric;
    PetscInt *inside, *outside; /* bounds on a row's entries in its owner's columns, and others' */
    uint64_t hash;
} census;

static void count_block(census *c, int size, const aw_local *unknowns)
{
    const aw_space *space = c->space;
    c->hash = aw_hash(c->hash, unknowns, (size_t)size * sizeof *unknowns);
    for (int i = 0; i < size; i++)
        if (unknowns[i] < space->skeleton)
            for (int j = 0; j < size; j++) {
                aw_local row = unknowns[i], column = unknowns[j];
                if (column == space->skeleton ||
                    (c->symmetric && space->rows[column] < space->rows[row]))
                    continue;
                /* Two ghosts may have one owner or two. */
                c->inside[row] += (row < space->owned) == (column < space->owned);
                c->outside[row] += row >= space->owned || column >= space->owned;
            }
}

static void count_all(census *c, const aw_faces *faces)
{
    for (int b = 0; b < c->space->batch_count; b++) {
        const aw_batch *batch = &c->space->batches[b];
        for (int lane = 0; lane < batch->count; lane++) {
            aw_local unknowns[AW_SKELETON_UNKNOWNS];
            for (int k = 0; k < batch->size - batch->inner; k++)
                unknowns[k] = batch->skeleton[k][lane];
            count_block(c, batch->size - batch->inner, unknowns);
        }
    }
    for (int f = 0; f < faces->list.count; f++)
        count_block(c, AW_FACE_SLOTS * c->space->basis.n, faces->list.items[f].unknowns);
}

void aw_skeleton_clear(aw_skeleton *skeleton)
{
    aw_pool_clear(&skeleton->pool);
    *skeleton = (aw_skeleton){.pattern = 0};
}

static aw_status link_ghosts(aw_skeleton *s, const aw_space *space, aw_error *error)
{
    PetscLayout layout = NULL;
    PetscInt *rows = NULL, count = space->skeleton - space->owned;
    AW_NEW(&s->pool, rows, count);
    for (PetscInt i = 0; i < count; i++)
        rows[i] = (PetscInt)space->rows[space->owned + i];
    AW_PETSC(VecGetLayout(s->solution, &layout));
    AW_PETSC(PetscSFCreate(space->comm->mpi, &s->ghosts));
    AW_PETSC(PetscSFSetGraphLayout(s->ghosts, layout, count, NULL, PETSC_COPY_VALUES, rows));
    return AW_OK;
}

static aw_status create(aw_skeleton *s, const census *c, aw_error *error)
{
    const aw_space *space = c->space;
    void *handles[] = {&s->matrix, &s->right_side, &s->solution,
                       &s->scale,  &s->ghosts,     &s->direct.ksp};
    for (int i = 0; i < AW_COUNT(handles); i++)
        AW_TRY(aw_petsc_own(&s->pool, handles[i], error));
    PetscInt total = 0, owned = space->owned;
    AW_PETSC(VecCreate(space->comm->mpi, &s->solution));
    AW_PETSC(VecSetSizes(s->solution, owned, PETSC_DETERMINE));
    AW_PETSC(VecSetType(s->solution, VECSTANDARD));
    AW_PETSC(VecDuplicate(s->solution, &s->right_side));
    AW_PETSC(VecDuplicate(s->solution, &s->scale));
    AW_PETSC(VecGetSize(s->solution, &total));
    if (total == 0)
        return AW_REFUSE_AT(
            space->model, "mesh",
            "every node on the elements' edges is held fixed; use a smaller mesh.size");
    AW_TRY(link_ghosts(s, space, error));
    PetscInt *counts[] = {c->inside, c->outside};
    for (int k = 0; k < 2; k++) {
        AW_PETSC(PetscSFReduceBegin(s->ghosts, MPIU_INT, counts[k] + owned, counts[k], MPI_SUM));
        AW_PETSC(PetscSFReduceEnd(s->ghosts, MPIU_INT, counts[k] + owned, counts[k], MPI_SUM));
        for (PetscInt i = 0; i < owned; i++)
            counts[k][i] = PetscMin(counts[k][i], k ? total - owned : owned);
    }
    AW_PETSC(MatCreate(space->comm->mpi, &s->matrix));
    AW_PETSC(MatSetSizes(s->matrix, owned, owned, total, total));
    AW_PETSC(MatSetType(s->matrix, c->symmetric ? MATSBAIJ : MATAIJ));
    AW_PETSC(MatXAIJSetPreallocation(s->matrix, 1, c->inside, c->outside, c->inside, c->outside));
    return AW_OK;
}

aw_status aw_skeleton_begin(aw_skeleton *skeleton, const aw_faces *faces, aw_symmetry symmetry,
                            aw_error *error)
{
    AW_SCRATCH(scratch);
    const aw_space *space = faces->space;
    census c = {space, symmetry != AW_UNSYMMETRIC, NULL, NULL, symmetry};
    AW_NEW(&scratch, c.inside, space->skeleton);
    AW_NEW(&scratch, c.outside, space->skeleton);
    c.hash = aw_hash(c.hash, space->rows, (size_t)space->skeleton * sizeof *space->rows);
    count_all(&c, faces);
    double changed = !skeleton->direct.ksp || skeleton->pattern != c.hash;
    aw_comm_largest(space->comm, &changed, 1);
    if (changed == 0) {
        skeleton->reused = true;
        AW_PETSC(MatZeroEntries(skeleton->matrix));
        return AW_OK;
    }
    aw_skeleton_clear(skeleton);
    skeleton->pattern = c.hash;
    skeleton->symmetry = symmetry;
    return create(skeleton, &c, error);
}

aw_status aw_skeleton_add(aw_skeleton *skeleton, const aw_space *space, int size,
                          const aw_local *unknowns, const double *block, aw_error *error)
{
    /* PETSc inserts fastest in ascending order, and then each row's upper part is its tail. */
    PetscInt rows[AW_SKELETON_UNKNOWNS];
    int from[AW_SKELETON_UNKNOWNS], count = 0;
    for (int k = 0; k < size; k++) {
        if (unknowns[k] == space->skeleton)
            continue;
        int at = count++;
        for (; at > 0 && rows[at - 1] > space->rows[unknowns[k]]; at--) {
            rows[at] = rows[at - 1];
            from[at] = from[at - 1];
        }
        rows[at] = (PetscInt)space->rows[unknowns[k]];
        from[at] = k;
    }
    bool symmetric = skeleton->symmetry != AW_UNSYMMETRIC;
    for (int i = 0; i < count; i++) {
        double values[AW_SKELETON_UNKNOWNS];
        int first = symmetric ? i : 0;
        for (int j = first; j < count; j++)
            values[j] = symmetric && from[i] < from[j] ? block[from[i] * size + from[j]]
                                                       : block[from[j] * size + from[i]];
        /* Two components that are one unknown meet in the diagonal, from both sides of it. */
        if (symmetric)
            for (int j = i + 1; j < count && rows[j] == rows[i]; j++)
                values[j] *= 2;
        AW_PETSC(MatSetValues(skeleton->matrix, 1, &rows[i], count - first, &rows[first],
                              &values[first], ADD_VALUES));
    }
    return AW_OK;
}

/* Scales the diagonal to ±1, as potentials and displacements differ by many orders of magnitude. */
aw_status aw_skeleton_assemble(aw_skeleton *skeleton, aw_error *error)
{
    AW_PETSC(MatAssemblyBegin(skeleton->matrix, MAT_FINAL_ASSEMBLY));
    AW_PETSC(MatAssemblyEnd(skeleton->matrix, MAT_FINAL_ASSEMBLY));
    AW_PETSC(MatGetDiagonal(skeleton->matrix, skeleton->scale));
    AW_PETSC(VecSqrtAbs(skeleton->scale));
    AW_PETSC(VecReciprocal(skeleton->scale));
    AW_PETSC(MatDiagonalScale(skeleton->matrix, skeleton->scale, skeleton->scale));
    return AW_OK;
}

aw_status aw_skeleton_solve(aw_skeleton *s, const aw_space *space, double *vector, aw_error *error)
{
    bool shared = space->comm->size > 1;
    double *ghosts = vector + space->owned;
    if (shared) {
        AW_PETSC(PetscSFReduceBegin(s->ghosts, MPIU_SCALAR, ghosts, vector, MPI_SUM));
        AW_PETSC(PetscSFReduceEnd(s->ghosts, MPIU_SCALAR, ghosts, vector, MPI_SUM));
    }
    AW_PETSC(VecPlaceArray(s->solution, vector));
    AW_PETSC(VecPointwiseMult(s->right_side, s->solution, s->scale));
    aw_status status = aw_direct_solve(&s->direct, s->right_side, s->solution, error);
    AW_PETSC(VecPointwiseMult(s->solution, s->solution, s->scale));
    AW_PETSC(VecResetArray(s->solution));
    if (shared && status == AW_OK) {
        AW_PETSC(PetscSFBcastBegin(s->ghosts, MPIU_SCALAR, vector, ghosts, MPI_REPLACE));
        AW_PETSC(PetscSFBcastEnd(s->ghosts, MPIU_SCALAR, vector, ghosts, MPI_REPLACE));
    }
    return status;
}
