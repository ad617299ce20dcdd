/* What a static run leaves out of a case. */
#ifndef AW_CASE_VALIDATE_STATIC_H
#define AW_CASE_VALIDATE_STATIC_H

#include "case/model.h"

/* Before a material's keys are read: drops its constant Q, which relaxes to nothing. */
aw_status aw_static_drop_loss(aw_model *model, aw_material *m, aw_error *error);

/* After that: takes it fully relaxed. */
aw_status aw_static_relax(aw_model *model, aw_material *m, aw_error *error);

/* Settles the keys that differ between the two kinds of analysis. */
aw_status aw_validate_static(aw_model *model, aw_error *error);

#endif
