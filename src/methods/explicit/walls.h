/* The terms on the edges of an r-z mesh, as links: fluid-solid interfaces, bonds and dashpots. */
#ifndef AW_METHODS_EXPLICIT_WALLS_H
#define AW_METHODS_EXPLICIT_WALLS_H

#include "methods/explicit/plane.h"

aw_status aw_walls_link(aw_pool *pool, const aw_plane *plane, aw_leapfrog *leapfrog,
                        aw_error *error);

#endif
