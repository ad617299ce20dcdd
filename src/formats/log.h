/* The ground against depth, as a file gives it: a LAS log, Geopsy's layered models, or a table. */
#ifndef AW_FORMATS_LOG_H
#define AW_FORMATS_LOG_H

#include "base/pool.h"

typedef struct {
    const char *name, *unit;
} aw_curve;

typedef struct {
    enum { AW_LOG_TABLE, AW_LOG_LAS, AW_LOG_GEOPSY } format;
    const char *path;
    int header_line, blocks;
    AW_LIST(aw_curve) curves;
    AW_LIST(int) lines; /* of each row */
    aw_numbers values;  /* row by row; NaN where there is none, and infinite for digits that make no
                           number */
    aw_texts warnings, notes;
} aw_log;

#endif
