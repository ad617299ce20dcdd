/* The constants of a hexahedron, after its volumes. ξ and η run along x and y. */
#ifndef AW_METHODS_EXPLICIT_VOLUME_LAYOUT_H
#define AW_METHODS_EXPLICIT_VOLUME_LAYOUT_H

#include "methods/explicit/engine.h"

/* First dξ/dx, dη/dy and, if it is axis-aligned, dζ/dz. Otherwise the gradient of ζ follows, at
 * each point. Then come the filters ε_x, ε_y and ε_z. */
static inline int aw_volume_shape_size(const aw_pack_kind *kind, int points)
{
    return 3 + (kind->aligned ? 0 : 3 * points);
}

#endif
