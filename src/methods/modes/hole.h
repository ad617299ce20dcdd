/* A case's concentric rings as a guide. */
#ifndef AW_METHODS_MODES_HOLE_H
#define AW_METHODS_MODES_HOLE_H

#include "methods/modes/guide.h"

aw_status aw_hole_guide(aw_pool *pool, const aw_model *model, aw_recipe how, aw_guide *guide,
                        aw_error *error);

#endif
