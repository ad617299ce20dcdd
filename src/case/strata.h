/* domain.profile: from a file's rows to the strata that they describe, unmerged. */
#ifndef AW_CASE_STRATA_H
#define AW_CASE_STRATA_H

#include "case/model.h"

/* Fills model->strata, and clears the keys, so that the case is written out with its beds. */
aw_status aw_strata_read(aw_model *model, aw_error *error);

/* Warns of loads and receivers above or below the depths that the file gives. */
aw_status aw_strata_warn_of_depths(aw_model *model, aw_error *error);

#endif
