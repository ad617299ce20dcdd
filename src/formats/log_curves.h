/* What a log's curves measure, and their values in SI. */
#ifndef AW_FORMATS_LOG_CURVES_H
#define AW_FORMATS_LOG_CURVES_H

#include "formats/log.h"

typedef enum {
    AW_LOG_CP,
    AW_LOG_CS,
    AW_LOG_DENSITY,
    AW_LOG_POISSON,
    AW_LOG_Q, /* of all waves, or of P waves if there is a Qs */
    AW_LOG_QS,
    AW_LOG_DAMPING,
    AW_LOG_DIAMETER, /* of the hole; it is read only where it is named */
    AW_LOG_PROPERTIES,
    AW_LOG_DEPTH = AW_LOG_PROPERTIES,
    AW_LOG_SAMPLE, /* a depth that is said to be that of a sample */
    AW_LOG_TOP,
    AW_LOG_BOTTOM,
    AW_LOG_THICKNESS,
    AW_LOG_MEANINGS
} aw_log_meaning;

const char *aw_log_meaning_name(aw_log_meaning meaning);
const char *aw_log_meaning_unit(aw_log_meaning meaning);

/* The length of a log's unit of depth; NaN if it is none. */
double aw_log_metres(const char *unit);

/* Sets *curve to the one called `name`, where "DT:2" is the second of that name. With NULL, it is
 * the best of those that have a usual name of `meaning`, and a unit and values that fit. It is -1
 * if there is none. What is passed over goes into the log's notes and warnings. */
aw_status aw_log_choose(aw_pool *pool, aw_log *log, aw_log_meaning meaning, const char *name,
                        int *curve, aw_error *error);

/* One value a row. What no ground can have, such as -9999, marks a gap, and becomes NaN. */
aw_status aw_log_values(aw_pool *pool, const aw_log *log, int curve, aw_log_meaning meaning,
                        double **out, aw_error *error);

#endif
