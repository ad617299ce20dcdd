/* Models of one case that differ in some numbers, made without parsing it or reading its files
 * again. */
#ifndef AW_CASE_VARIANT_H
#define AW_CASE_VARIANT_H

#include "case/model.h"

typedef struct aw_variants aw_variants;

aw_status aw_variants_create(aw_pool *pool, const aw_case *subject, int count,
                             const char *const *keys, aw_variants **out, aw_error *error);

/* The validated model with one value for each key. The variants must outlast it. */
aw_status aw_variant_model(aw_pool *pool, const aw_variants *variants, const double *values,
                           aw_model **out, aw_error *error);

#endif
