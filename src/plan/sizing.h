/* Element sizes along one axis, and the grid lines that follow from them. */
#ifndef AW_PLAN_SIZING_H
#define AW_PLAN_SIZING_H

#include "base/geometry.h"
#include "base/pool.h"

/* Asks for `size` within the span, and for size + growth·distance away from it. Beyond `horizon`
 * from the span, if that is not 0, no wave comes, and each element may be twice the last. */
typedef struct {
    aw_range span;
    double size, growth, horizon;
    bool fades; /* whether it is for waves, whose shortest die out on their way */
} aw_demand;

typedef struct {
    aw_numbers marks; /* ascending, from one end of the domain to the other */
    AW_LIST(aw_demand) demands;
    aw_range fresh; /* where no wave has faded yet */
    double fading;  /* by what part a size that fades grows with each metre from there */
    double slack;   /* the part of an element that may be left over between two marks */

    /* Whether the planner may move the low and the high end. The lines before such an end are laid
     * from the inside, so that they stay where they are when it moves. */
    bool open[2];
} aw_sizing;

/* Sorts the marks, and keeps those in the extent that are apart, with its two ends. */
aw_status aw_marks_settle(aw_pool *pool, aw_numbers *marks, aw_range extent, aw_error *error);

/* The number of elements. A count past AW_MAX_GRID_LINES is only a rough one. */
double aw_sizing_count(const aw_sizing *sizing);
aw_status aw_sizing_lines(aw_pool *pool, const aw_sizing *sizing, aw_numbers *lines,
                          aw_error *error);

#endif
