/* The reference without a PML: the same mesh, continued so far that no echo returns in time. */
#ifndef AW_RUN_ENLARGED_H
#define AW_RUN_ENLARGED_H

#include "run/comparison.h"

/* Solves the rounds as a run does, and fills in the rest. */
aw_status aw_compare_enlarged(aw_comparison *out, aw_error *error);

#endif
