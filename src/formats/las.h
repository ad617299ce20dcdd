/* Well logs in the Log ASCII Standard of the Canadian Well Logging Society, 1.2 and 2.0. */
#ifndef AW_FORMATS_LAS_H
#define AW_FORMATS_LAS_H

#include "formats/log.h"

bool aw_is_las(const char *text);

/* Cuts `text` up. The index is the first curve. */
aw_status aw_las_parse(aw_pool *pool, char *text, aw_log *out, aw_error *error);

#endif
