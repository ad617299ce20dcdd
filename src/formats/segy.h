/* SEG-Y revision 1, with IEEE samples. */
#ifndef AW_FORMATS_SEGY_H
#define AW_FORMATS_SEGY_H

#include "base/pool.h"

enum { AW_SEGY_MOST = 32767 }; /* samples, and microseconds between them */

/* The standard's codes for what a trace holds, and for its unit. */
enum {
    AW_SEGY_PRESSURE = 11,
    AW_SEGY_VERTICAL,
    AW_SEGY_CROSS_LINE,
    AW_SEGY_IN_LINE,
    AW_SEGY_OWN_CODES = 23
};
enum { AW_SEGY_PASCAL = 1, AW_SEGY_METRE = 5, AW_SEGY_SPEED, AW_SEGY_ACCELERATION };

typedef struct {
    const double *samples;
    int receiver; /* from 1 */
    int code, unit;
    double x, y, z, offset; /* in metres */
} aw_trace;

typedef struct {
    AW_LIST(aw_trace) traces;
    int samples, microseconds;
    double source_x, source_y, source_z;
    aw_texts lines; /* of the textual header */
} aw_gather;

aw_status aw_segy_write(const char *path, const aw_gather *gather, aw_error *error);

#endif
