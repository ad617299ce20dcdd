/* Knows a log's format by its content. */
#ifndef AW_FORMATS_LOG_READ_H
#define AW_FORMATS_LOG_READ_H

#include "formats/log.h"

/* `block` counts from 1; 0 is the first model, or a table's only block. Without `tables`, what is
 * neither a LAS nor a Geopsy file leaves `out` without curves. */
aw_status aw_log_parse(aw_pool *pool, const char *path, const char *bytes, size_t size, int block,
                       bool tables, aw_log *out, aw_error *error);

#endif
