/* Which cases a sweep has, and where their results are. */
#ifndef AW_STUDY_SWEEP_CASES_H
#define AW_STUDY_SWEEP_CASES_H

#include "base/pool.h"

#include <jansson.h>

/* Case i takes values[i / stride % count]. A table's columns share a stride. */
typedef struct {
    const char *key;
    aw_texts values;
    int stride;
} aw_factor;

typedef struct {
    aw_pool *pool;
    aw_session *alone;
    const aw_case *base;
    const aw_options *options;
    AW_LIST(aw_factor) factors;
    int count, current;
} aw_sweeper;

/* Reads the factors, and counts the cases. */
aw_status aw_sweep_gather(aw_sweeper *s, const aw_sweep_options *how, aw_error *error);
const char *aw_factor_value(const aw_factor *f, int index);

/* The pool owns what these give. An empty `name` gives the case's folder. */
aw_status aw_sweep_case(aw_pool *pool, const aw_sweeper *s, int index, aw_case **out,
                        aw_error *error);
aw_status aw_sweep_path(aw_pool *pool, const aw_sweeper *s, int index, const char *name,
                        const char **path, aw_error *error);

/* The summary of the complete result in a case's folder; or NULL. */
json_t *aw_sweep_summary(aw_pool *pool, const aw_sweeper *s, int index);

#endif
