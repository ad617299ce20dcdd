/* A field record of one shot: SEG-2, SEG-Y, SU, or a table with a column for each trace. */
#ifndef AW_FORMATS_SHOT_H
#define AW_FORMATS_SHOT_H

#include "base/pool.h"

enum { AW_MAX_SHOT_TRACES = 2000 };

typedef struct {
    double offset; /* from the source; NaN where the file does not say */
    double *values;
} aw_shot_trace;

typedef struct {
    AW_LIST(aw_shot_trace) traces;
    int samples;
    double start, interval; /* the second is NaN in a table without times */
} aw_shot;

/* Without `tables`, what is none of the binary formats leaves `out` without traces. */
aw_status aw_shot_parse(aw_pool *pool, const char *path, const char *bytes, size_t size,
                        bool tables, aw_shot *out, aw_error *error);

#endif
