/* The constants of an element in the r-z plane, after its volumes. */
#ifndef AW_METHODS_EXPLICIT_PLANE_LAYOUT_H
#define AW_METHODS_EXPLICIT_PLANE_LAYOUT_H

#include "methods/explicit/engine.h"

/* An axis-aligned element has these at each node along its sides. A point's volume is the product
 * of its column's and its row's. */
enum { AW_XI_R, AW_COLUMN, AW_COLUMN_HOOP, AW_ETA_Z, AW_ROW, AW_ALIGNED_SIZE };

/* Any other has these at each point. */
enum { AW_ANY_XI_R, AW_ANY_XI_Z, AW_ANY_ETA_R, AW_ANY_ETA_Z, AW_ANY_HOOP, AW_ANY_SIZE };

/* Then come the filters: ε_r, ε_z and r̃/r. The split layer has 1/(s + d_r) and 1/(s + d_z) in
 * place of the last, and after them at each point the slopes ∂d_r/∂ξ, ∂d_z/∂ξ, ∂d_r/∂η and ∂d_z/∂η.
 */
enum { AW_ALONG_R, AW_ALONG_Z, AW_WIDENING, AW_LAG_R = AW_WIDENING, AW_LAG_Z, AW_SPLIT_FILTERS };
enum { AW_SPLIT_SLOPES = 4 };

static inline int aw_plane_shape_size(const aw_pack_kind *kind, int n)
{
    return kind->aligned ? AW_ALIGNED_SIZE * n : AW_ANY_SIZE * n * n;
}

/* How many components' values over r enter the strain. */
static inline int aw_plane_hoop_terms(const aw_pack_kind *kind)
{
    return !kind->revolved                 ? 0
           : kind->components == AW_PLANAR ? 1
           : kind->components == 1         ? kind->order > 0
                                           : kind->components;
}

#endif
