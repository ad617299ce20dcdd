/* Which columns of a plain table hold what of a basin. */
#ifndef AW_FORMATS_BASIN_COLUMNS_H
#define AW_FORMATS_BASIN_COLUMNS_H

#include "base/limits.h"
#include "formats/table.h"

typedef struct {
    int column;       /* or -1 */
    const char *unit; /* "" if none is given */
    const char *key;  /* of the case, for a setting */
} aw_basin_column;

enum {
    AW_BASIN_STATION,
    AW_BASIN_DROP,
    AW_BASIN_FORCE,
    AW_BASIN_PRESSURE,
    AW_BASIN_RADIUS,
    AW_BASIN_TEMPERATURE,
    AW_BASIN_PULSE,
    AW_BASIN_ROLES
};

typedef struct {
    aw_basin_column roles[AW_BASIN_ROLES], deflections[AW_MAX_SENSORS], offsets[AW_MAX_SENSORS];
    int sensors;
    AW_LIST(aw_basin_column) settings;
} aw_basin_columns;

/* What `told`, which may be NULL, leaves out is found by the header's names. */
aw_status aw_basin_columns_find(aw_pool *pool, const aw_table *table, const char *told,
                                aw_texts *warnings, aw_basin_columns *out, aw_error *error);

#endif
