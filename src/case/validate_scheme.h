/* Checks the keys of the PML and the time scheme against each other. */
#ifndef AW_CASE_VALIDATE_SCHEME_H
#define AW_CASE_VALIDATE_SCHEME_H

#include "case/model.h"

aw_status aw_validate_scheme(aw_model *model, aw_error *error);

#endif
