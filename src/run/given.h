/* A case as the user gave it: validated once, and constant. Its plans share it. */
#ifndef AW_RUN_GIVEN_H
#define AW_RUN_GIVEN_H

#include "case/fingerprint.h"

typedef struct aw_given_case {
    aw_pool pool;
    const aw_model *model;
    aw_fingerprint fingerprint;
    int holders;
} aw_given_case;

/* It lasts until every pool that holds it, from `holder` on, has been cleared. */
aw_status aw_given_case_create(aw_pool *holder, const aw_case *subject, aw_given_case **out,
                               aw_error *error);
aw_status aw_given_case_hold(aw_pool *holder, aw_given_case *given, aw_error *error);

/* The same in two steps, for a validated model in its pool that needs no fingerprint. */
aw_status aw_given_case_begin(aw_pool *holder, aw_given_case **out, aw_error *error);
aw_status aw_given_case_admit(aw_given_case *given, aw_model *model, aw_error *error);

/* A wrong unit often shows as a refusal, so this adds the warnings about units to its message. */
void aw_add_suspect_units(const aw_model *model, aw_error *error);

#endif
