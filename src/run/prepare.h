/* From a case to everything that a solver needs: case → plan → mesh. */
#ifndef AW_RUN_PREPARE_H
#define AW_RUN_PREPARE_H

#include "methods/method.h"
#include "output/result.h"
#include "run/given.h"
#include "run/session.h"

typedef struct {
    aw_fineness fineness;
    const aw_plan *like;
    const char *folder; /* where the result will go; or NULL */

    /* The plan that this one is to be compared with, while that is still in memory; or NULL. This
     * one then has its rows, and no other output. */
    const aw_plan *beside;
    bool first_format;  /* as in aw_model */
    bool as_if_checked; /* whether to plan without the margins of a solve that no check follows */
    bool needs_mesh;    /* whatever the case says */
} aw_recipe;

/* Collective. The plan goes with `owner`, or to the caller if that is NULL. */
aw_status aw_prepare(aw_pool *owner, aw_session *session, aw_given_case *given,
                     const aw_recipe *recipe, aw_plan **out, aw_error *error);

/* Collective. The first plan of a case: the first guess, made cheaper if it is very expensive. It
 * chooses the recipe's fineness. */
aw_status aw_prepare_first(aw_session *session, aw_given_case *given, const aw_recipe *recipe,
                           aw_plan **out, aw_error *error);

/* The estimated seconds of a solve without its outputs, which must not change the answer. */
double aw_prepare_seconds(const aw_plan *plan);

#endif
