/* Every trapped mode of a case's layers or rings, at one frequency. */
#ifndef AW_METHODS_MODES_GUIDED_H
#define AW_METHODS_MODES_GUIDED_H

#include "case/model.h"
#include "case/quantity.h"

typedef struct {
    double values[AW_OF_A_MODE]; /* from AW_PHASE_SPEED on */
} aw_guided_mode;

typedef struct {
    AW_LIST(aw_guided_mode) modes;
    double ceiling; /* the phase speed at which they leak */
} aw_guided_modes;

/* From the slowest on, up to the case's modes.count. */
aw_status aw_guided_modes_find(aw_pool *pool, const aw_model *model, aw_mode_family family,
                               double omega, aw_guided_modes *out, aw_error *error);

#endif
