/* The ground, the PML and the signals, for the pictures of the model. */
#ifndef AW_OUTPUT_SKETCH_H
#define AW_OUTPUT_SKETCH_H

#include "case/model.h"
#include "text/json.h"

/* Keys for summary.json's "model". */
json_t *aw_sketch_of(const aw_model *model);

#endif
