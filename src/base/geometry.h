/* Points and ranges in the r-z plane. */
#ifndef AW_BASE_GEOMETRY_H
#define AW_BASE_GEOMETRY_H

typedef struct {
    double r, z;
} aw_point;

typedef struct {
    double low, high;
} aw_range;

#endif
