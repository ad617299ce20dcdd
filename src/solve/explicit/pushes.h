/* Gives a leapfrog its loads. */
#ifndef AW_SOLVE_EXPLICIT_PUSHES_H
#define AW_SOLVE_EXPLICIT_PUSHES_H

#include "solve/explicit/leapfrog.h"

/* Collective. `places` turns the unknowns of the sources' entries into the leapfrog's, unless it
 * is NULL. This also sets the leapfrog's unit. */
aw_status aw_pushes_create(aw_pool *pool, aw_leapfrog *frog, aw_source *sources, int count,
                           int steps, const int *places, aw_error *error);

#endif
