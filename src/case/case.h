/* The public handle of a case: its tree, not yet checked. */
#ifndef AW_CASE_CASE_H
#define AW_CASE_CASE_H

#include "case/model.h"

struct aw_case {
    aw_pool pool;
    const char *file, *folder;
    aw_node *root;
};

/* The validated model. It lives in the pool, and does not need the case afterwards. */
aw_status aw_case_model(const aw_case *subject, aw_pool *pool, aw_model **out, aw_error *error);

/* The same before it is validated. */
aw_status aw_case_parse_model(const aw_case *subject, aw_pool *pool, aw_model **out,
                              aw_error *error);

#endif
