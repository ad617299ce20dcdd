/* One way to solve a case, and its plan of one. To add a method, write its folder and list it in
 * methods.c. */
#ifndef AW_METHODS_METHOD_H
#define AW_METHODS_METHOD_H

#include "base/buffer.h"
#include "case/columns.h"
#include "case/fingerprint.h"
#include "mesh/generate.h"
#include "mesh/locate.h"
#include "plan/plan.h"
#include "solve/stepper.h"

typedef struct aw_method aw_method;

/* A case, with every choice made that one solve of it needs. */
struct aw_plan {
    aw_pool pool;
    const aw_method *method;
    aw_model *model; /* a copy of the case, in which the choices are filled in */
    aw_planner planner;
    aw_mesh_facts facts;
    aw_mesh regular, mesh;        /* without and with the PML */
    aw_location *places;          /* of the views */
    void *own;                    /* what a method without a mesh has planned */
    struct aw_given_case *source; /* which the plan holds */
    aw_columns columns, solved;   /* see aw_columns_complete() */
    aw_problem_size problem;
    aw_resources resources;
    aw_fingerprint given;   /* of the case as it was given */
    aw_fingerprint planned; /* of `resolved`. Only a plan for a folder has these two */
    const char *resolved;   /* the model, written out */
    const char *description;
    double seconds;
};

/* What planning may use of the session. */
typedef struct {
    const aw_comm *comm;
    aw_grid_cache *grids;
    bool solver_options; /* whether the user has given PETSc any */
    /* Collective. Starts MPI and PETSc, which a mesh needs. */
    aw_status (*start_solvers)(aw_session *session, aw_error *error);
    aw_session *session;
} aw_planning_tools;

/* How far a solve by frequencies has come. A method keeps the rest of its state behind this. */
typedef struct {
    int32_t done, total;
    aw_stepper_report work;
} aw_integration;

/* Hands over that, and `each` bytes of values for every frequency that is done. */
aw_status aw_integration_archive(aw_integration *integration, aw_archive *archive, void *values,
                                 size_t each, aw_error *error);

/* What a method that solves frequency by frequency has in place of a stepper. `advance` and
 * `archive` are collective.
 */
typedef struct {
    aw_status (*start)(aw_pool *pool, const aw_plan *plan, const aw_comm *comm, int threads,
                       aw_integration **out, aw_error *error);
    /* Does a moment's worth of what is left. */
    aw_status (*advance)(aw_integration *integration, aw_error *error);
    aw_status (*archive)(aw_integration *integration, aw_archive *archive, aw_error *error);
    /* Fills the rows of the plan's solved columns, and of a plate's own, column by column. */
    aw_status (*finish)(aw_integration *integration, double *solved, double *of_plate,
                        aw_error *error);
} aw_integrator;

struct aw_method {
    const char *name; /* as the key `method` spells it */
    /* Whether the case's own keys leave no other choice. */
    bool (*is_asked_for)(const aw_model *model);
    /* Refuses a case that asks for it and that it cannot take, with the reason and the remedy. */
    aw_status (*admit)(aw_model *model, aw_error *error);
    /* Collective. Completes a plan that has its model, resources and planner. `like` may be NULL.
     */
    aw_status (*plan)(aw_plan *plan, const aw_plan *like, const aw_planning_tools *tools,
                      aw_error *error);
    /* `outputs` adds what the snapshots, the rows and the energy take. */
    aw_cost (*cost)(const aw_plan *plan, bool outputs);
    void (*describe)(const aw_plan *plan, aw_buffer *text);

    const aw_discretization *discretization;

    /* A method without a mesh has these two, and an integrator. The first says whether it could
     * take a case that names no method: as it is, or once nothing in it needs a mesh. */
    bool (*could_serve)(const aw_model *model, bool as_it_is);
    aw_phrase (*size)(const aw_plan *plan); /* for the report */
    const aw_integrator *integrator;

    const aw_stepper *stepper;
    /* Collective. Fills a plate's own columns once the steps are done, if the method takes one. */
    aw_status (*measure_plate)(const aw_plan *plan, const aw_solver *solver, double *out,
                               aw_error *error);
    /* Collective. With leapfrog, the longest stable step, of which time.step is a guess. */
    aw_status (*find_limit)(const aw_model *model, const aw_mesh *mesh, const aw_comm *comm,
                            double *limit, aw_error *error);
};

static inline bool aw_plan_is_meshless(const aw_plan *plan)
{
    return plan->method->could_serve;
}

static inline aw_cost aw_plan_cost(const aw_plan *plan, bool outputs)
{
    return plan->method->cost(plan, outputs);
}

/* Whether the key `method` is that name; and the same key, set to it. */
bool aw_method_is_named(const aw_model *model, const char *name);
void aw_method_name(aw_model *model, const char *name);

/* Refuses what no method with explicit steps can take. `asking` is the key that chose it. */
aw_status aw_method_admit_leapfrog(const aw_model *model, const char *asking, aw_error *error);

#endif
