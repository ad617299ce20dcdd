/* A load's amplitude, place and signal. */
#ifndef AW_CASE_VALIDATE_LOAD_H
#define AW_CASE_VALIDATE_LOAD_H

#include "case/model.h"

aw_status aw_validate_load(aw_model *model, int index, aw_error *error);

#endif
