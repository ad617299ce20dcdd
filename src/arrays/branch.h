/* The dispersion image of a line's records, and the fundamental mode's branch across it. */
#ifndef AW_ARRAYS_BRANCH_H
#define AW_ARRAYS_BRANCH_H

#include "base/geometry.h"
#include "formats/shot.h"

typedef struct {
    double frequency, speed, low, high, coherence;
} aw_picked;
typedef AW_LIST(aw_picked) aw_branch;

/* Each record's traces are alive, and in the order of their offsets. The ranges are those that the
 * user allows; the line's own limits come on top. */
aw_status aw_branch_find(aw_pool *pool, const aw_shot *shots, int count, aw_range speeds,
                         aw_range hertz, aw_branch *out, aw_error *error);

#endif
