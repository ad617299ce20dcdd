/* What a case in three dimensions may have. */
#ifndef AW_CASE_VALIDATE_VOLUME_H
#define AW_CASE_VALIDATE_VOLUME_H

#include "case/model.h"

/* Once the domain is checked: the form of PML and the loads. */
aw_status aw_validate_volume(aw_model *model, aw_error *error);

#endif
