/* Steps a planned model through time. It knows nothing of files. */
#ifndef AW_SOLVE_SOLVER_H
#define AW_SOLVE_SOLVER_H

#include "solve/loads.h"
#include "solve/skeleton.h"

typedef struct aw_solver aw_solver;

/* A formulation. All its calls are collective. */
typedef struct {
    aw_status (*assemble)(aw_pool *pool, aw_solver *solver, aw_error *error);
    aw_status (*advance)(aw_solver *solver, aw_error *error); /* to solver->step, just raised */
    aw_status (*archive)(aw_solver *solver, aw_archive *archive, aw_error *error);
} aw_formulation;

extern const aw_formulation aw_condensed_formulation, aw_nodal_formulation;

struct aw_solver {
    aw_space *space;
    aw_timeline timeline;
    aw_newmark scheme;
    aw_absorber absorber;
    aw_source *sources;
    int step;
    aw_state state;
    aw_global unknowns;
    double assemble_seconds, factor_seconds;

    const aw_formulation *formulation;
    aw_skeleton *skeleton;
    void *own;

    /* The formulation's assemble() sets these. */
    aw_direct *direct;
    Mat matrix;
    aw_symmetry symmetry;
};

/* Assembles and factorises, and leaves the solver at rest at step 0. The skeleton is the caller's,
 * and no other solver may use it meanwhile. */
aw_status aw_solver_create(aw_pool *pool, const aw_model *model, const aw_mesh *mesh,
                           const aw_team *team, aw_skeleton *skeleton, aw_solver **out,
                           aw_error *error);
aw_status aw_solver_advance(aw_solver *solver, aw_error *error);
aw_status aw_solver_archive(aw_solver *solver, aw_archive *archive, aw_error *error);

#endif
