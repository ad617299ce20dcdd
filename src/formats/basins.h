/* A plain table with a deflection basin in each row. */
#ifndef AW_FORMATS_BASINS_H
#define AW_FORMATS_BASINS_H

#include "formats/drops.h"
#include "formats/table.h"

/* `columns` is as for aw_drops_read(). */
aw_status aw_basins_read(const aw_table *table, const char *columns, aw_drops *out,
                         aw_error *error);

#endif
