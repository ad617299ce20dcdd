/* A case's flat layers as a guide. */
#ifndef AW_METHODS_MODES_LAYERS_H
#define AW_METHODS_MODES_LAYERS_H

#include "methods/modes/guide.h"

aw_status aw_layers_guide(aw_pool *pool, const aw_model *model, aw_recipe how, aw_guide *guide,
                          aw_error *error);

/* |u/w| at the top of the first solid, of the mode of such a guide at that root. */
aw_status aw_layers_ellipticity(const aw_guide *guide, double omega, double k, double *out,
                                aw_error *error);

#endif
