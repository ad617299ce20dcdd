#include "methods/differences/grid.h"

#include "solve/petsc.h"

static void free_faces(void *grid)
{
    for (int d = 0; d < 3 && !*aw_petsc.PetscFinalizeCalled; d++)
        MPI_Type_free(&((aw_staggered *)grid)->faces[d]);
}

static aw_status distribute(aw_staggered *grid, aw_error *error)
{
    AW_SCRATCH(scratch);
    DM *array = NULL;
    const int *count = grid->whole.high;
    const PetscMPIInt *ranks = NULL;
    PetscInt low[3], sizes[3], parts[3];
    AW_NEW(&scratch, array, 1);
    AW_TRY(aw_petsc_own(&scratch, array, error));
    AW_PETSC(DMDACreate3d(grid->comm->mpi, DM_BOUNDARY_NONE, DM_BOUNDARY_NONE, DM_BOUNDARY_NONE,
                          DMDA_STENCIL_STAR, count[0], count[1], count[2], PETSC_DECIDE,
                          PETSC_DECIDE, PETSC_DECIDE, 1, 1, NULL, NULL, NULL, array));
    AW_PETSC(DMSetUp(*array));
    AW_PETSC(DMDAGetCorners(*array, &low[0], &low[1], &low[2], &sizes[0], &sizes[1], &sizes[2]));
    AW_PETSC(DMDAGetInfo(*array, NULL, NULL, NULL, NULL, &parts[0], &parts[1], &parts[2], NULL,
                         NULL, NULL, NULL, NULL, NULL));
    AW_PETSC(DMDAGetNeighbors(*array, &ranks));
    for (int d = 0, step = 1; d < 3; d++, step *= 3) {
        enum { MIDDLE = 13 }; /* of the 27 ranks */
        grid->thinnest[d] = count[d] / (int)parts[d];
        grid->own.low[d] = (int)low[d];
        grid->own.high[d] = (int)(low[d] + sizes[d]);
        grid->neighbours[d][0] = low[d] > 0 ? ranks[MIDDLE - step] : MPI_PROC_NULL;
        grid->neighbours[d][1] =
            grid->own.high[d] < count[d] ? ranks[MIDDLE + step] : MPI_PROC_NULL;
    }
    return AW_OK;
}

aw_status aw_staggered_create(aw_pool *pool, const aw_brick *brick, const aw_comm *comm,
                              aw_staggered *out, aw_error *error)
{
    *out = (aw_staggered){brick, comm, brick->model->mesh.size, .whole = brick->all, .size = 1};
    if (aw_box_cells(brick->all) >= PETSC_MAX_INT)
        return AW_FAIL("the grid is too large for the indices of this PETSc; loosen tolerance, or "
                       "use method: explicit");
    AW_TRY(distribute(out, error));
    int sizes[3];
    for (int d = 0; d < 3; d++) {
        out->strides[d] = out->size;
        sizes[d] = out->own.high[d] - out->own.low[d] + 2;
        out->size *= (size_t)sizes[d];
    }
    for (int d = 0; d < 3; d++) {
        int face[] = {sizes[0], sizes[1], sizes[2]};
        face[d] = 1;
        MPI_Type_create_subarray(3, sizes, face, (int[]){0, 0, 0}, MPI_ORDER_FORTRAN, MPI_FLOAT,
                                 &out->faces[d]);
        MPI_Type_commit(&out->faces[d]);
    }
    return aw_pool_adopt(pool, free_faces, out, error);
}

void aw_staggered_exchange(const aw_staggered *grid, int d, float *values)
{
    size_t last = (size_t)(grid->own.high[d] - grid->own.low[d]), stride = grid->strides[d];
    if (grid->comm->size > 1)
        for (int up = 0; up < 2; up++)
            MPI_Sendrecv(values + (up ? last : 1) * stride, 1, grid->faces[d],
                         grid->neighbours[d][up], d, values + (up ? 0 : last + 1) * stride, 1,
                         grid->faces[d], grid->neighbours[d][!up], d, grid->comm->mpi,
                         MPI_STATUS_IGNORE);
}
