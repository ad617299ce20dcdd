/* A material that gives its whole stiffness matrix. */
#ifndef AW_CASE_STIFFNESS_H
#define AW_CASE_STIFFNESS_H

#include "case/model.h"

aw_status aw_stiffness_apply(const aw_model *model, aw_material *material, aw_error *error);

#endif
