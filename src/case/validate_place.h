/* The checks of a name and of a point that loads, layers and receivers share. */
#ifndef AW_CASE_VALIDATE_PLACE_H
#define AW_CASE_VALIDATE_PLACE_H

#include "case/model.h"

/* Finds the material that the key `key` names. */
aw_status aw_validate_name(const aw_model *model, const char *key, const char *name, int *index,
                           aw_error *error);

/* Refuses a point outside what the case says of the regular domain. `what` starts the message. */
aw_status aw_validate_inside(const aw_model *model, const char *key, const char *what, aw_point at,
                             aw_error *error);

#endif
