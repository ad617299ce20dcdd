#include "solve/petsc.h"

#include "base/system.h"

#include <stdio.h>
#include <string.h>

aw_status aw_petsc_failed(PetscErrorCode code, aw_error *error)
{
    const char *general = NULL;
    char *specific = NULL;
    if (code == PETSC_ERR_MEM)
        return AW_OUT_OF_MEMORY;
    (void)aw_petsc.PetscErrorMessage(code, &general,
                                     (void *)&specific); /* its constness depends on the version */
    const char *text = specific && *specific ? specific : general ? general : "no reason given";
    if (code == PETSC_ERR_ARG_UNKNOWN_TYPE || code == PETSC_ERR_SUP)
        return AW_REFUSE("PETSc: %s; check the options after --", text);
    return AW_FAIL("PETSc failed: %s; check any options after --", text);
}

int aw_petsc_hush(void)
{
    return aw_petsc.PetscPushErrorHandler(aw_petsc.PetscReturnErrorHandler, NULL) == 0;
}

void aw_petsc_speak(const int *hushed)
{
    if (*hushed)
        aw_petsc.PetscPopErrorHandler();
}

static void destroy(void *handle)
{
    if (!*aw_petsc.PetscFinalizeCalled)
        aw_petsc.PetscObjectDestroy(handle);
}

aw_status aw_petsc_own(aw_pool *pool, void *handle, aw_error *error)
{
    return aw_pool_adopt(pool, destroy, handle, error);
}

/* MUMPS's controls and reports, numbered as in its manual. */
enum {
    ICNTL_ORDERING = 7,
    ICNTL_SCALING = 8,
    ICNTL_SPARE_PERCENT = 14,
    INFOG_STATUS = 1,
    INFOG_ENTRIES = 29
};
enum { ORDER_AMF = 2, ORDER_PORD = 4, MANY_ROWS = 300000 }; /* see docs/performance.md */

static bool lacks_workspace(PetscInt status)
{
    return status == -8 || status == -9 || status == -11 || status == -12 || status == -14 ||
           status == -15 || status == -17 || status == -20;
}

static aw_status explain(PetscInt status, aw_error *error)
{
    if (status == -10 || status == -6 || status == -40)
        return AW_FAIL("the effective matrix is singular (MUMPS error %d); check the materials' "
                       "stiffnesses and the units of time.step",
                       (int)status);
    if (status == -51)
        return AW_FAIL("the matrix is too large for the 32-bit indices of this MUMPS (error %d); "
                       "loosen tolerance, or shrink the domain",
                       (int)status);
    if (lacks_workspace(status))
        return AW_FAIL("MUMPS is still short of workspace (error %d); add more with -- "
                       "-mat_mumps_icntl_14 5000, which is in percent",
                       (int)status);
    if (status == -5 || status == -7 || status == -13 || status == -19)
        return AW_FAIL("there is not enough memory to factorise the matrix (MUMPS error %d); "
                       "loosen tolerance, shrink the domain, or use more machines",
                       (int)status);
    return AW_FAIL(
        "the solver could not factorise the matrix (MUMPS error %d); check any options after --",
        (int)status);
}

/* Sets *factor to MUMPS's matrix, or to NULL if the user's options chose another solver. */
static aw_status find_mumps(aw_direct *solver, Mat *factor, aw_error *error)
{
    PC pc = NULL;
    PetscBool direct = PETSC_FALSE;
    AW_PETSC(KSPGetPC(solver->ksp, &pc));
    AW_PETSC(PetscObjectTypeCompareAny((PetscObject)pc, &direct, PCCHOLESKY, PCLU, ""));
    if (direct)
        AW_PETSC(PCFactorGetMatSolverType(pc, &solver->name));
    else
        AW_PETSC(KSPGetType(solver->ksp, &solver->name));
    *factor = NULL;
    if (!solver->name) { /* -pc_type forgets the package */
        AW_PETSC(PCFactorSetMatSolverType(pc, MATSOLVERMUMPS));
        solver->name = MATSOLVERMUMPS;
    }
    if (strcmp(solver->name, MATSOLVERMUMPS) != 0)
        return AW_OK;
    AW_PETSC(PCFactorSetUpMatSolverType(pc));
    AW_PETSC(PCFactorGetMatrix(pc, factor));
    return AW_OK;
}

static aw_status create(aw_direct *solver, const aw_comm *comm, Mat matrix, aw_symmetry symmetry,
                        aw_error *error)
{
    PC pc = NULL;
    AW_PETSC(KSPCreate(comm->mpi, &solver->ksp));
    AW_PETSC(KSPSetOperators(solver->ksp, matrix, matrix));
    AW_PETSC(KSPSetType(solver->ksp, KSPPREONLY));
    AW_PETSC(KSPSetTolerances(solver->ksp, 1e-12, 0, PETSC_DEFAULT, PETSC_DEFAULT));
    AW_PETSC(KSPGetPC(solver->ksp, &pc));
    AW_PETSC(PCSetType(pc, symmetry == AW_UNSYMMETRIC ? PCLU : PCCHOLESKY));
    AW_PETSC(PCFactorSetMatSolverType(pc, MATSOLVERMUMPS));
    AW_PETSC(KSPSetFromOptions(solver->ksp));
    PetscBool wrong = PETSC_FALSE;
    AW_PETSC(PetscObjectTypeCompareAny((PetscObject)pc, &wrong,
                                       symmetry == AW_UNSYMMETRIC ? PCCHOLESKY : PCLU,
                                       symmetry == AW_UNSYMMETRIC ? PCICC : PCILU, ""));
    if (wrong)
        return AW_REFUSE(symmetry == AW_UNSYMMETRIC
                             ? "this -pc_type needs a symmetric matrix, and this case's is not; "
                               "remove it, or use lu"
                             : "this -pc_type needs the whole matrix, and only one half of this "
                               "symmetric one is stored; remove it, or use cholesky");
    Mat factor = NULL;
    AW_TRY(find_mumps(solver, &factor, error));
    if (!factor) {
        /* One sweep of a preconditioner alone would give a wrong answer that looks right. */
        if (strcmp(solver->name, KSPPREONLY) == 0)
            AW_PETSC(KSPSetType(solver->ksp, KSPGMRES));
        return AW_OK;
    }
    /* The user's -mat_mumps options are read later, and so override these. */
    PetscInt rows = 0;
    AW_PETSC(MatGetSize(matrix, &rows, NULL));
    AW_PETSC(MatMumpsSetIcntl(factor, ICNTL_ORDERING, rows > MANY_ROWS ? ORDER_PORD : ORDER_AMF));
    if (symmetry != AW_UNSYMMETRIC)
        AW_PETSC(MatMumpsSetIcntl(factor, ICNTL_SCALING, 0));
    return AW_OK;
}

/* An option of PETSc's that is ours only for a while, as a program's own solvers read it too. */
typedef struct {
    const char *name;
    PetscBool given;
    char value[32];
} borrowed_option;

static void give_back(const borrowed_option *option)
{
    if (option->given)
        aw_petsc.PetscOptionsSetValue(NULL, option->name, option->value);
    else
        aw_petsc.PetscOptionsClearValue(NULL, option->name);
    aw_petsc.PetscOptionsHasName(NULL, NULL, option->name,
                                 &(PetscBool){PETSC_FALSE}); /* counts as used */
}

#define BORROW_OPTION(option, text)                                                        \
    borrowed_option option __attribute__((cleanup(give_back))) = {.name = (text)};         \
    AW_PETSC(PetscOptionsGetString(NULL, NULL, text, (option).value, sizeof(option).value, \
                                   &(option).given))

static aw_status factorise(aw_direct *solver, const aw_comm *comm, Mat matrix, aw_symmetry symmetry,
                           aw_error *error)
{
    AW_PLAIN_LOCALE;
    BORROW_OPTION(right_side, "-mat_mumps_icntl_20");
    BORROW_OPTION(workspace, "-mat_mumps_icntl_14");
    /* MUMPS takes a right-hand side faster from one process, and only an option can ask that. */
    if (!right_side.given)
        AW_PETSC(PetscOptionsSetValue(NULL, right_side.name, "0"));
    if (symmetry == AW_DEFINITE)
        AW_PETSC(MatSetOption(matrix, MAT_SPD, PETSC_TRUE));
    if (!solver->ksp)
        AW_TRY(create(solver, comm, matrix, symmetry, error));
    solver->seconds = 0;
    for (solver->factorizations = 1;; solver->factorizations++) {
        Mat factor = NULL;

        AW_PETSC(KSPSetOperators(solver->ksp, matrix, matrix)); /* or it would not look again */
        AW_PETSC(KSPSetUp(solver->ksp));
        AW_TRY(find_mumps(solver, &factor, error));
        if (!factor)
            return AW_OK;
        PetscInt status = 0, entries = 0, spare = 0;
        AW_PETSC(MatMumpsGetInfog(factor, INFOG_STATUS, &status));
        AW_PETSC(MatMumpsGetInfog(factor, INFOG_ENTRIES, &entries));
        solver->entries = entries < 0 ? -1e6 * entries : entries;
        if (status >= 0)
            return AW_OK;
        if (!lacks_workspace(status) || solver->factorizations == 6)
            return explain(status, error);
        AW_PETSC(MatMumpsGetIcntl(factor, ICNTL_SPARE_PERCENT, &spare));
        /* PETSc never factorises again with a MUMPS that has failed, so this starts a new one. As
         * an option, the larger workspace overrides the user's. */
        AW_PETSC(PetscOptionsSetValue(NULL, workspace.name,
                                      aw_phrase_of("%d", 2 * (int)PetscMax(spare, 0) + 50).text));
        AW_PETSC(KSPDestroy(&solver->ksp));
        AW_TRY(create(solver, comm, matrix, symmetry, error));
    }
}

bool aw_petsc_has_solver_options(void)
{
    char *all = NULL;
    if (!aw_petsc_is_running())
        return false;
    bool found = !aw_petsc.PetscOptionsGetAll(NULL, &all) && all &&
                 (strstr(all, "-pc_") || strstr(all, "-ksp_") || strstr(all, "-mat_"));
    (void)(*aw_petsc.PetscTrFree)(all, __LINE__, __func__, __FILE__); /* PetscFree() */
    return found;
}

/* Options can choose a solver that says it has solved, and has not. */
static aw_status try_out(aw_direct *solver, Mat matrix, aw_error *error)
{
    AW_SCRATCH(scratch);
    Vec *v = NULL;
    PetscReal size = 0, left = 0;
    AW_NEW(&scratch, v, 3);
    for (int k = 0; k < 3; k++) {
        AW_TRY(aw_petsc_own(&scratch, &v[k], error));
        AW_PETSC(MatCreateVecs(matrix, &v[k], NULL));
    }
    AW_PETSC(VecSetRandom(v[0], NULL));
    AW_PETSC(MatMult(matrix, v[0], v[1]));
    AW_TRY(aw_direct_solve(solver, v[1], v[0], error));
    AW_PETSC(MatMult(matrix, v[0], v[2]));
    AW_PETSC(VecAXPY(v[2], -1, v[1]));
    AW_PETSC(VecNorm(v[1], NORM_2, &size));
    AW_PETSC(VecNorm(v[2], NORM_2, &left));
    if (!(left <= 1e-6 * size))
        return AW_REFUSE("with the options after -- the solver leaves a residual of %.2g; remove "
                         "them, or tighten -ksp_rtol",
                         left / size);
    return AW_OK;
}

aw_status aw_direct_factor(aw_direct *solver, const aw_comm *comm, Mat matrix, aw_symmetry symmetry,
                           aw_error *error)
{
    double start = aw_clock();
    bool own_choice = aw_petsc_has_solver_options();
    AW_TRY(factorise(solver, comm, matrix, symmetry, error));
    if (own_choice)
        AW_TRY(try_out(solver, matrix, error));
    solver->factor_seconds = aw_clock() - start;
    return AW_OK;
}

aw_stepper_report aw_direct_report(const aw_direct *solver)
{
    aw_stepper_report out = {.factorizations = solver->factorizations,
                             .factor_entries = solver->entries,
                             .factor_seconds = solver->factor_seconds,
                             .solve_seconds = solver->seconds};
    snprintf(out.solver, sizeof out.solver, "%s", solver->name ? solver->name : "none");
    return out;
}

/* PETSc hands on a failed factorisation as a reason, but a failed solve as an error of its own. */
static aw_status solve_failed(aw_direct *solver, PetscErrorCode code, aw_error *error)
{
    Mat factor = NULL;
    PetscInt status = 0;
    AW_TRY(find_mumps(solver, &factor, error));
    if (factor)
        AW_PETSC(MatMumpsGetInfog(factor, INFOG_STATUS, &status));
    return status < 0 ? explain(status, error) : aw_petsc_failed(code, error);
}

aw_status aw_direct_solve(aw_direct *solver, Vec right_side, Vec solution, aw_error *error)
{
    double start = aw_clock();
    KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
    PetscErrorCode code = aw_petsc.KSPSolve(solver->ksp, right_side, solution);
    if (code)
        return solve_failed(solver, code, error);
    solver->seconds += aw_clock() - start;
    AW_PETSC(KSPGetConvergedReason(solver->ksp, &reason));
    if (reason < 0)
        return AW_FAIL("the linear solver failed (%s); remove the solver's options after --",
                       (*aw_petsc.KSPConvergedReasons)[reason]);
    return AW_OK;
}
