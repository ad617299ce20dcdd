/* From receivers and lines of them to stations. */
#ifndef AW_CASE_VALIDATE_RECEIVERS_H
#define AW_CASE_VALIDATE_RECEIVERS_H

#include "case/model.h"

aw_status aw_validate_receivers(aw_model *model, aw_error *error);

#endif
