/* The checks that span several keys, and what is derived from them. */
#ifndef AW_CASE_VALIDATE_H
#define AW_CASE_VALIDATE_H

#include "case/model.h"

aw_status aw_validate(aw_model *model, aw_error *error);

#endif
