/* Calls into PETSc, and the factorisation by MUMPS that the implicit steppers use. */
#ifndef AW_SOLVE_PETSC_H
#define AW_SOLVE_PETSC_H

#include "solve/petsc_library.h"
#include "solve/stepper.h"

#define AW_PETSC(call)                            \
    do {                                          \
        PetscErrorCode code_ = aw_petsc.call;     \
        if (code_)                                \
            return aw_petsc_failed(code_, error); \
    } while (0)

aw_status aw_petsc_failed(PetscErrorCode code, aw_error *error);

/* Keeps PETSc from printing its errors until the block is left. */
#define AW_QUIET_PETSC int quiet_ __attribute__((cleanup(aw_petsc_speak), unused)) = aw_petsc_hush()
int aw_petsc_hush(void);
void aw_petsc_speak(const int *hushed);

/* Has the pool destroy the object that `handle` will point to, if it is ever made. */
aw_status aw_petsc_own(aw_pool *pool, void *handle, aw_error *error);

bool aw_petsc_has_solver_options(void);

typedef enum { AW_DEFINITE, AW_SYMMETRIC, AW_UNSYMMETRIC } aw_symmetry;

typedef struct {
    KSP ksp;
    int factorizations;             /* more than 1 if MUMPS needed more workspace */
    double entries;                 /* of the factor */
    double factor_seconds, seconds; /* the second: spent in solves */
    const char *name;
} aw_direct;

/* Factorises an assembled matrix. A solver that has seen the matrix keeps its analysis. The
 * caller owns solver->ksp. */
aw_status aw_direct_factor(aw_direct *solver, const aw_comm *comm, Mat matrix, aw_symmetry symmetry,
                           aw_error *error);
aw_status aw_direct_solve(aw_direct *solver, Vec right_side, Vec solution, aw_error *error);

/* A stepper's report, but for its unknowns and the reuse. */
aw_stepper_report aw_direct_report(const aw_direct *solver);

#endif
