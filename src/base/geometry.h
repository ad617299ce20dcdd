/* Points and ranges in the r-z plane. */
#ifndef AW_BASE_GEOMETRY_H
#define AW_BASE_GEOMETRY_H

#include <math.h>
#include <stdbool.h>

typedef struct {
    double r, z;
} aw_point;

typedef struct {
    double low, high;
} aw_range;

/* Whether two coordinates differ by more than rounding. That follows their own size, so that a
 * vast domain keeps its small features. */
static inline bool aw_are_apart(double a, double b)
{
    return fabs(a - b) > 1e-9 * fmax(fabs(a), fabs(b)) + 1e-14;
}

static inline void aw_range_include(aw_range *range, double x)
{
    *range = (aw_range){fmin(range->low, x), fmax(range->high, x)};
}

#endif
