/* What a case in three dimensions may have, and its surfaces. */
#ifndef AW_CASE_VALIDATE_VOLUME_H
#define AW_CASE_VALIDATE_VOLUME_H

#include "case/model.h"

/* Before the domain is checked: reads the surfaces, and gives each layer its level. */
aw_status aw_validate_surfaces(aw_model *model, aw_error *error);

/* After that: the method, the form of PML and the loads. */
aw_status aw_validate_volume(aw_model *model, aw_error *error);

#endif
