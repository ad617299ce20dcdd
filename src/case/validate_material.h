/* From a material's keys to its medium. */
#ifndef AW_CASE_VALIDATE_MATERIAL_H
#define AW_CASE_VALIDATE_MATERIAL_H

#include "case/model.h"

aw_status aw_validate_material(aw_model *model, aw_material *material, aw_error *error);

#endif
