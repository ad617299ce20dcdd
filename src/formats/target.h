/* The gzipped tar of XML in which Geopsy's Dinver keeps its curves. */
#ifndef AW_FORMATS_TARGET_H
#define AW_FORMATS_TARGET_H

#include "formats/curve_points.h"

bool aw_is_gzipped(const char *bytes, size_t size);
aw_status aw_target_parse(aw_pool *pool, const char *path, const char *bytes, size_t size,
                          aw_dispersion *out, aw_error *error);

#endif
