/* Dispersion curves: Geopsy's text and its targets, and plain tables. */
#ifndef AW_FORMATS_CURVES_H
#define AW_FORMATS_CURVES_H

#include "formats/curve_points.h"

/* Without `tables`, what is not one of Geopsy's files leaves `out` empty. */
aw_status aw_curve_parse(aw_pool *pool, const char *path, const char *bytes, size_t size,
                         const char *columns, int block, bool tables, aw_dispersion *out,
                         aw_error *error);

#endif
