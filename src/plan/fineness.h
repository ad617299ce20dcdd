/* How fine a plan is beside the first guess. A plan is a function of its case and its fineness. */
#ifndef AW_PLAN_FINENESS_H
#define AW_PLAN_FINENESS_H

#include "case/model.h"

#include <stdint.h>

/* The causes of error: the band with the step and the fit of Q; the PML and its place; the mesh;
 * the azimuthal orders that are left out. */
typedef enum { AW_CAUSE_TIME, AW_CAUSE_EDGE, AW_CAUSE_MESH, AW_CAUSE_ORDERS, AW_CAUSES } aw_cause;

/* One level is meant to cut a cause's error by this factor. */
#define AW_LEVEL_GAIN 3.0

enum { AW_MOST_INSTABILITIES = 4 };

/* Checkpoints hold this as it is, and it is compared as bytes, so it has no padding. */
typedef struct {
    double slack;          /* the plan aims at this multiple of the tolerance */
    double scale[2];       /* of the elements that carry waves, along r and z */
    double near[2];        /* of the error that near fields may have */
    double speed_floor[2]; /* waves below this multiple of the slowest speed are left unresolved */
    int32_t level[AW_CAUSES];
    int32_t replaced[AW_CAUSES]; /* whether the case's own keys give way to better ones */
    int32_t order; /* that the sizes are made for; 0 takes the cheapest from `least_order` */
    int32_t least_order;
    int32_t instabilities; /* how often the PML made the waves grow */
    int32_t method;        /* from 1; 0 takes the faster */
} aw_fineness;

#define AW_FIRST_GUESS ((aw_fineness){1, {1, 1}, {1, 1}, {1, 1}})

/* What a case leaves to the planner. */
typedef struct {
    bool refinable[AW_CAUSES];
    bool fixed[AW_CAUSES]; /* whether its own keys must be measured against better ones */
    bool band, step, lines, order, extent, profile; /* whether these are free */
    bool follows;                                   /* whether the case follows another plan */
} aw_open_choices;

/* That of a case that follows another plan. */
#define AW_NOTHING_OPEN ((aw_open_choices){.fixed = {true, true, true, true}, .follows = true})

#endif
