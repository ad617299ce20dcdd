/* Verifies the elements against the method without a mesh. */
#ifndef AW_RUN_MESHLESS_H
#define AW_RUN_MESHLESS_H

#include "run/comparison.h"

/* Collective. Solves the case, and then the reference, in `rounds`. */
aw_status aw_compare_meshless(aw_comparison *out, aw_rounds *rounds, aw_error *error);

#endif
