/* The points of a dispersion curve, whichever file they are from. */
#ifndef AW_FORMATS_CURVE_POINTS_H
#define AW_FORMATS_CURVE_POINTS_H

#include "base/pool.h"

/* With NULL after the last. */
extern const char *const aw_wave_names[];

typedef AW_LIST(aw_dispersion_point) aw_dispersion;

/* Appends a point, or refuses one that no ground has. `factor` is Geopsy's, of one standard
 * deviation; or NaN. */
aw_status aw_curve_add(aw_pool *pool, const char *path, int line, aw_dispersion_point point,
                       double factor, aw_dispersion *out, aw_error *error);

#endif
