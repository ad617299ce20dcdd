/* domain.profile.hole: from a caliper's diameters to the regions of a hole. */
#ifndef AW_CASE_CALIPER_H
#define AW_CASE_CALIPER_H

#include "case/model.h"

/* Lays the hole's regions under those of the case, which must be valid. */
aw_status aw_caliper_lay(aw_model *model, aw_error *error);

/* Refuses a receiver of pressure that the wall passes. */
aw_status aw_caliper_check_receivers(const aw_model *model, aw_error *error);

#endif
