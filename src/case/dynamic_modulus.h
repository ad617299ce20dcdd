/* A material's dynamic modulus: a table of tests, or a sigmoid. */
#ifndef AW_CASE_DYNAMIC_MODULUS_H
#define AW_CASE_DYNAMIC_MODULUS_H

#include "case/model.h"

/* Replaces it, if it is given, by the Prony series that the written-out case carries. */
aw_status aw_dynamic_modulus_fit(aw_model *model, aw_material *m, aw_error *error);

#endif
