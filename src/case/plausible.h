/* Values that are valid, but far from what their quantity can be in real ground. */
#ifndef AW_CASE_PLAUSIBLE_H
#define AW_CASE_PLAUSIBLE_H

#include "case/model.h"

/* Warns of each, with the unit that it is likely to be in. A scaled model, such as one with a
 * density of 1, is left alone. */
aw_status aw_check_plausible(aw_model *model, aw_error *error);

#endif
