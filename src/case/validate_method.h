/* Whether the method, the formulation, the scheme and the form of PML go together. */
#ifndef AW_CASE_VALIDATE_METHOD_H
#define AW_CASE_VALIDATE_METHOD_H

#include "case/model.h"

aw_status aw_validate_method(aw_model *model, aw_error *error);

/* Whether a PML's stretch jumps where it starts, which no nodal field can follow. */
bool aw_model_pml_jumps(const aw_model *model);

#endif
