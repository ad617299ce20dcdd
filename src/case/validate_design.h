/* The keys of a pavement's design. */
#ifndef AW_CASE_VALIDATE_DESIGN_H
#define AW_CASE_VALIDATE_DESIGN_H

#include "case/model.h"

aw_status aw_validate_design(const aw_model *model, aw_error *error);

#endif
