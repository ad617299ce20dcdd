/* The concentric rings that a case's regions make. */
#ifndef AW_CASE_ZONES_H
#define AW_CASE_ZONES_H

#include "case/model.h"

/* An interval of z or of r that one material fills. */
typedef struct {
    aw_range span;
    int material;
} aw_zone;

/* At a height, from the axis outwards. A region that reaches the edge of the domain goes on for
 * ever. */
aw_status aw_zones_of_rings(aw_pool *pool, const aw_model *model, double z, aw_zone **zones,
                            int *count, aw_error *error);

/* Whether the ground is the same at every depth, apart from its regions. */
bool aw_is_one_bed(const aw_model *model);

#endif
