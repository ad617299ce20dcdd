/* SEG-Y revision 1 with IEEE samples: one trace for each column of receivers.csv. */
#ifndef AW_OUTPUT_TRACES_H
#define AW_OUTPUT_TRACES_H

#include "output/result.h"

/* Refuses a model whose rows SEG-Y cannot hold. */
aw_status aw_traces_check(const aw_model *model, aw_error *error);
aw_status aw_traces_write(const char *path, const aw_result *result, const aw_model *model,
                          aw_error *error);

#endif
