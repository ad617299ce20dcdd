/* A material's relaxation series, from its keys or its file. */
#ifndef AW_CASE_PRONY_H
#define AW_CASE_PRONY_H

#include "case/model.h"

/* Gives the medium its stiffness and its terms. */
aw_status aw_prony_apply(aw_model *model, aw_material *m, aw_error *error);

#endif
