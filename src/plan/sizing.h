/* Element sizes along one axis, and the grid lines that follow from them. */
#ifndef AW_PLAN_SIZING_H
#define AW_PLAN_SIZING_H

#include "case/model.h"

/* Asks for `size` within the span, and for size + growth·distance away from it. */
typedef struct {
    aw_range span;
    double size, growth;
} aw_demand;

typedef struct {
    aw_numbers marks; /* ascending, from one end of the domain to the other */
    AW_LIST(aw_demand) demands;
    double slack; /* the part of an element that may be left over between two marks */
} aw_sizing;

/* Sorts the marks, and keeps those in the extent that are apart, with its two ends. */
aw_status aw_marks_settle(aw_pool *pool, aw_numbers *marks, aw_range extent, aw_error *error);

/* The number of elements. A count past AW_MAX_GRID_LINES is only a rough one. */
double aw_sizing_count(const aw_sizing *sizing);
aw_status aw_sizing_lines(aw_pool *pool, const aw_sizing *sizing, aw_numbers *lines,
                          aw_error *error);

#endif
