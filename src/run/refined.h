/* The reference that is finer in every way: mesh, step and PML. */
#ifndef AW_RUN_REFINED_H
#define AW_RUN_REFINED_H

#include "run/comparison.h"

/* Solves the rounds as a run does, and fills in the rest. */
aw_status aw_compare_refined(aw_comparison *out, aw_error *error);

#endif
