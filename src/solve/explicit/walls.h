/* The terms on the edges of an r-z mesh, as links: wet walls, bonds and dashpots. */
#ifndef AW_SOLVE_EXPLICIT_WALLS_H
#define AW_SOLVE_EXPLICIT_WALLS_H

#include "solve/explicit/plane.h"

aw_status aw_walls_link(aw_pool *pool, const aw_plane *plane, aw_leapfrog *frog, aw_error *error);

#endif
