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

/* What the summary says of a stepper's work. */
typedef struct {
    char solver[32]; /* a copy, since a report may outlive the solver */
    aw_global unknowns;
    int factorizations;
    double factor_entries;
    bool analysis_reused;
    double factor_seconds, solve_seconds;
} aw_stepper_report;

/* Without output.energy, the energy is asked for only at every such step, and at the last. */
enum { AW_STEPS_BETWEEN_LOOKS = 8 };

typedef struct aw_solver aw_solver;

/* Every member is required. The first two, `field` and `archive` are collective. */
typedef struct {
    /* Readies the first step: sets solver->own, and lists this process's gauges. */
    aw_status (*start)(aw_pool *pool, aw_solver *solver, aw_stepper_cache *cache, aw_error *error);
    /* Moves the state on to solver->step, which has just been raised. */
    aw_status (*advance)(aw_solver *solver, aw_error *error);
    /* These three give this process's share: of a gauge's quantities, of the kinetic and the strain
     * energy, and of what a load's work is made of. */
    void (*sample)(const aw_solver *solver, int gauge, double out[AW_SOLVED_QUANTITIES]);
    void (*energy)(const aw_solver *solver, double out[2]);
    aw_port (*port)(const aw_solver *solver, int load);
    /* What a snapshot shows: the state over the space, or in 3D the picture's values. */
    const double *(*field)(const aw_solver *solver);
    /* Saves the state, or loads it. */
    aw_status (*archive)(aw_solver *solver, aw_archive *archive, aw_error *error);
    aw_stepper_report (*report)(const aw_solver *solver);
} aw_stepper;

/* A point at which the solution is read. A station records the sum over its gauges. */
typedef struct {
    int station;
    double azimuth;     /* that the solution's r points along */
    aw_pattern pattern; /* what multiplies its quantities */
} aw_gauge;

struct aw_solver {
    const aw_model *model;
    const aw_comm *comm;
    const aw_mesh *mesh;
    const aw_location *places; /* of the model's views */
    AW_LIST(aw_gauge) gauges;  /* station by station */
    aw_timeline timeline;
    aw_newmark scheme;
    aw_source *sources;
    int step;
    struct { /* on an r-z mesh */
        aw_space *space;
        aw_absorber absorber;
        aw_state state;
        AW_LIST(aw_probe) probes; /* of the gauges */
    };
    aw_picture picture; /* in 3D */
    double start_seconds;
    int threads; /* that it may use */
    const aw_stepper *stepper;
    void *own; /* the stepper's */
};

#endif
