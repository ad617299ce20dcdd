/* PETSc's functions and variables. With all that it links, PETSc takes longer to load than a run
 * without a mesh takes to solve, so it is loaded when it is first needed. */
#ifndef AW_SOLVE_PETSC_LIBRARY_H
#define AW_SOLVE_PETSC_LIBRARY_H

#include "base/status.h"

#include <petscdmda.h>
#include <petscksp.h>
#include <petscsf.h>

/* clang-format off */
#define AW_PETSC_SYMBOLS(X) \
    X(DMDACreate3d) X(DMDAGetCorners) X(DMDAGetInfo) X(DMDAGetNeighbors) X(DMSetUp) \
    X(ISCreateGeneral) X(KSPConvergedReasons) X(KSPCreate) X(KSPDestroy) \
    X(KSPGetConvergedReason) X(KSPGetPC) X(KSPGetType) X(KSPSetFromOptions) X(KSPSetOperators) \
    X(KSPSetTolerances) X(KSPSetType) X(KSPSetUp) X(KSPSolve) X(MatAssemblyBegin) \
    X(MatAssemblyEnd) X(MatCreate) X(MatCreateAIJ) X(MatCreateVecs) X(MatDiagonalScale) \
    X(MatGetDiagonal) X(MatGetSize) X(MatMult) X(MatMultAdd) X(MatMumpsGetIcntl) \
    X(MatMumpsGetInfog) X(MatMumpsSetIcntl) X(MatSetOption) X(MatSetSizes) X(MatSetType) \
    X(MatSetValues) X(MatXAIJSetPreallocation) X(MatZeroEntries) X(PCFactorGetMatSolverType) \
    X(PCFactorGetMatrix) X(PCFactorSetMatSolverType) X(PCFactorSetUpMatSolverType) X(PCSetType) \
    X(PETSC_COMM_WORLD) X(PetscErrorMessage) X(PetscFinalize) X(PetscFinalizeCalled) \
    X(PetscInitialize) X(PetscInitializeCalled) X(PetscObjectDestroy) \
    X(PetscObjectTypeCompareAny) X(PetscOptionsClearValue) X(PetscOptionsGetAll) \
    X(PetscOptionsGetString) X(PetscOptionsHasName) X(PetscOptionsLeftGet) \
    X(PetscOptionsLeftRestore) X(PetscOptionsSetValue) X(PetscPopErrorHandler) \
    X(PetscPushErrorHandler) X(PetscReturnErrorHandler) X(PetscSFBcastBegin) X(PetscSFBcastEnd) \
    X(PetscSFCreate) X(PetscSFReduceBegin) X(PetscSFReduceEnd) X(PetscSFSetGraphLayout) \
    X(PetscTrFree) X(VecAXPY) X(VecAssemblyBegin) X(VecAssemblyEnd) X(VecCreate) X(VecCreateMPI) \
    X(VecCreateMPIWithArray) X(VecCreateSeq) X(VecDuplicate) X(VecGetLayout) \
    X(VecGetOwnershipRange) X(VecGetSize) X(VecMAXPY) X(VecNorm) X(VecPlaceArray) \
    X(VecPointwiseMult) X(VecReciprocal) X(VecResetArray) X(VecScale) X(VecScatterBegin) \
    X(VecScatterCreate) X(VecScatterEnd) X(VecSetRandom) X(VecSetSizes) X(VecSetType) \
    X(VecSetValues) X(VecSqrtAbs) X(VecZeroEntries)
/* clang-format on */

#define AW_PETSC_MEMBER(name) __typeof__(name) *(name);
typedef struct {
    AW_PETSC_SYMBOLS(AW_PETSC_MEMBER)
} aw_petsc_symbols;

/* PETSc is one per process, so this is too. It is all NULL until aw_petsc_load(). */
extern aw_petsc_symbols aw_petsc;

aw_status aw_petsc_load(aw_error *error);

static inline bool aw_petsc_is_running(void)
{
    return aw_petsc.PetscInitializeCalled && *aw_petsc.PetscInitializeCalled &&
           !*aw_petsc.PetscFinalizeCalled;
}

#endif
