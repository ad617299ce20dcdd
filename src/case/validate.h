/* The checks that span several keys, and what is derived from them. */
#ifndef AW_CASE_VALIDATE_H
#define AW_CASE_VALIDATE_H

#include "case/model.h"

aw_status aw_validate(aw_model *model, aw_error *error);

/* Its parts. */
aw_status aw_validate_material(aw_model *model, aw_material *material, aw_error *error);
aw_status aw_validate_load(aw_model *model, int index, aw_error *error);
aw_status aw_validate_receivers(aw_model *model, aw_error *error);

/* Finds the material that the key `key` names. */
aw_status aw_validate_name(const aw_model *model, const char *key, const char *name, int *index,
                           aw_error *error);

/* Refuses a point outside what the case says of the regular domain. `what` starts the message. */
aw_status aw_validate_inside(const aw_model *model, const char *key, const char *what, aw_point at,
                             aw_error *error);

#endif
