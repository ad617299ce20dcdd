/* The fundamental mode's branch across the dispersion image of a line's records. */
#ifndef AW_ARRAYS_BRANCH_H
#define AW_ARRAYS_BRANCH_H

#include "base/geometry.h"
#include "base/pool.h"

typedef struct {
    AW_LIST(aw_picked) points; /* by rising frequency; there is at least one */
    aw_range wavelengths;      /* that the line can measure */
} aw_branch;

/* The ranges are those that the user allows; the line's own limits come on top. */
aw_status aw_branch_find(aw_pool *pool, const aw_array *shots, int count, aw_range speeds,
                         aw_range hertz, aw_branch *out, aw_error *error);

#endif
