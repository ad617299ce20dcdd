/* Gives a leapfrog its loads. */
#ifndef AW_METHODS_EXPLICIT_FORCES_H
#define AW_METHODS_EXPLICIT_FORCES_H

#include "methods/explicit/leapfrog.h"

/* Collective. `places` turns the unknowns of the sources' entries into the leapfrog's, unless it
 * is NULL. This also sets the leapfrog's unit. */
aw_status aw_nodal_forces_create(aw_pool *pool, aw_leapfrog *leapfrog, aw_source *sources,
                                 int count, int steps, const int *places, aw_error *error);

#endif
