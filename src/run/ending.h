/* Whether a record ends before its waves have passed. */
#ifndef AW_RUN_ENDING_H
#define AW_RUN_ENDING_H

#include "output/result.h"

/* Warns of the receivers whose largest motion comes at the very end of the run. */
aw_status aw_warn_of_early_end(const aw_model *model, aw_result *result, aw_error *error);

#endif
