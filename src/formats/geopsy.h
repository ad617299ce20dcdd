/* Geopsy's layered models: a count, and as many rows of thickness, cp, cs, density, Qp and Qs. */
#ifndef AW_FORMATS_GEOPSY_H
#define AW_FORMATS_GEOPSY_H

#include "formats/log.h"

/* Unless a profile is `expected`, the first model must be whole, with its half-space. */
bool aw_is_geopsy(const char *text, bool expected);
aw_status aw_geopsy_parse(aw_pool *pool, const char *text, int block, aw_log *out, aw_error *error);

#endif
