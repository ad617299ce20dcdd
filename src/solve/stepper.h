/* What a way of stepping through time supplies, and what it works on. */
#ifndef AW_SOLVE_STEPPER_H
#define AW_SOLVE_STEPPER_H

#include "solve/loads.h"
#include "solve/picture.h"
#include "solve/probe.h"

/* What a stepper keeps from one solver for the next, such as the analysis of a matrix. Start from
 * zeros. No two solvers may use one at the same time. */
typedef struct {
    aw_pool pool;
    void *kept;
} aw_stepper_cache;

static inline void aw_stepper_cache_clear(aw_stepper_cache *cache)
{
    aw_pool_clear(&cache->pool);
    cache->kept = NULL;
}

/* What a stepper remembers beyond the solver's state. */
typedef struct {
    const char *name;
    double *values;
    aw_layout layout;
} aw_history;

typedef AW_LIST(aw_history) aw_histories;

/* What the summary says of a stepper's work. */
typedef struct {
    const char *solver;
    aw_global unknowns;
    int factorizations;
    double factor_entries;
    bool analysis_reused;
    double factor_seconds, solve_seconds;
} aw_stepper_report;

/* Without output.energy, the energy is asked for only at every such step, and at the last. */
enum { AW_STEPS_BETWEEN_LOOKS = 8 };

typedef struct aw_solver aw_solver;

/* The first two calls, and `archive`, are collective. */
typedef struct {
    /* Readies the first step, and sets solver->own. */
    aw_status (*start)(aw_pool *pool, aw_solver *solver, aw_stepper_cache *cache, aw_error *error);
    /* Moves the state on to solver->step, which has just been raised. */
    aw_status (*advance)(aw_solver *solver, aw_error *error);
    /* The histories, in the order in which a checkpoint holds them. */
    aw_status (*list_histories)(aw_pool *pool, const aw_solver *solver, aw_histories *out,
                                aw_error *error);
    /* Readies the next step once those are restored; or NULL. */
    void (*resume)(aw_solver *solver);
    aw_stepper_report (*report)(const aw_solver *solver);

    /* A stepper that keeps its state in its own way has these in place of the histories. */
    void (*expose)(const aw_solver *solver, const aw_probe *probe);
    void (*energy)(const aw_solver *solver, double out[2]);
    double (*work)(const aw_solver *solver); /* this process's share of the loads' so far */
    aw_status (*archive)(aw_solver *solver, aw_archive *archive, aw_error *error);
    /* An explicit one's, as for aw_solver_limit(). */
    aw_status (*find_limit)(const aw_model *model, const aw_mesh *mesh, const aw_comm *comm,
                            double *limit, aw_error *error);

    /* In 3D there is no space. These give this process's share of a station's quantities, unless it
     * has none, and the values of the solver's picture. */
    bool (*read)(const aw_solver *solver, int station, double out[AW_SOLVED_QUANTITIES]);
    void (*draw)(const aw_solver *solver, double *frame);
} aw_stepper;

struct aw_solver {
    const aw_model *model;
    const aw_comm *comm;
    const aw_mesh *mesh;
    aw_space *space;
    aw_picture picture;
    aw_timeline timeline;
    aw_newmark scheme;
    aw_absorber absorber;
    aw_source *sources;
    int step;
    aw_state state;
    double start_seconds;
    const aw_stepper *stepper;
    void *own; /* the stepper's */
};

#endif
