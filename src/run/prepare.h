/* From a case to everything that a solver needs: case → plan → mesh. */
#ifndef AW_RUN_PREPARE_H
#define AW_RUN_PREPARE_H

#include "case/fingerprint.h"
#include "mesh/extrude.h"
#include "output/result.h"
#include "plan/cost.h"
#include "plan/plan.h"
#include "run/session.h"

struct aw_plan {
    aw_pool pool;
    aw_model *model;
    aw_planner planner;
    aw_survey survey;
    aw_mesh regular, mesh; /* without and with the PML */
    aw_location *places;   /* of the views */
    aw_columns columns;
    aw_problem_size problem;
    aw_resources resources;
    aw_fingerprint given;   /* of the case as it was given */
    aw_fingerprint planned; /* of `resolved`. Only a plan for a folder has these two */
    const char *resolved;   /* the case with every choice filled in */
    const char *description;
    bool stepped; /* whether an explicit method has its step yet */
    double seconds;
};

typedef struct {
    aw_fineness fineness;
    const aw_plan *like;
    const char *folder; /* where the result will go; or NULL */

    /* The plan that this one is to be compared with, while that is still in memory; or NULL. This
     * one then has its rows, and no other output. */
    const aw_plan *beside;
    bool first_format; /* as in aw_model */
} aw_recipe;

/* Collective. The plan goes with `owner`, or to the caller if that is NULL. */
aw_status aw_prepare(aw_pool *owner, aw_session *session, const aw_case *subject,
                     const aw_recipe *recipe, aw_plan **out, aw_error *error);

/* Collective. The first plan of a case: the first guess, made cheaper if it is very dear. */
aw_status aw_prepare_first(aw_session *session, const aw_case *subject, const aw_plan *like,
                           const char *folder, aw_plan **out, aw_error *error);

/* The counted work of a solve without its outputs, which must not change the answer. */
double aw_prepare_seconds(const aw_plan *plan);

/* The ground that a static run has between its domain and a fixed edge that far out. */
aw_status aw_prepare_far_margin(aw_pool *pool, const aw_plan *plan, double far, aw_margin *out,
                                aw_error *error);

/* The size of the regular mesh with a margin around it. */
aw_problem_size aw_prepare_size(const aw_plan *plan, const aw_margin *margin);

#endif
