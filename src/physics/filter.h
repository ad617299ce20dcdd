/* One-pole filters: every stretch, every inverse of one and every relaxation term is one. */
#ifndef AW_PHYSICS_FILTER_H
#define AW_PHYSICS_FILTER_H

#include "base/lanes.h"
#include "physics/newmark.h"

/* y = (gain + weight / (pole + s)) x. */
typedef struct {
    double gain, weight, pole;
} aw_filter;

static inline aw_filter aw_filter_inverse(aw_filter f)
{
    return (aw_filter){1 / f.gain, -f.weight / (f.gain * f.gain), f.pole + f.weight / f.gain};
}

/* A filter stepped by the generalised trapezoidal rule, with Newmark's γ: y = gain·x + h, and then
 * h ← decay·h + feed·x. */
typedef struct {
    double gain, decay, feed;
} aw_recurrence;

static inline aw_recurrence aw_filter_stepped(aw_filter f, const aw_newmark *scheme)
{
    double dt = scheme->step, damp = 1 / (1 + scheme->gamma * dt * f.pole);
    return (aw_recurrence){f.gain + f.weight * scheme->gamma * dt * damp,
                           (1 - (1 - scheme->gamma) * dt * f.pole) * damp,
                           f.weight * dt * damp * damp};
}

static inline double aw_recurrence_advance(const aw_recurrence *f, double x, double *history)
{
    double y = f->gain * x + *history;
    *history = f->decay * *history + f->feed * x;
    return y;
}

/* A recurrence for each lane. */
typedef struct {
    aw_lanes gain, decay, feed;
} aw_lane_filter;

static inline void aw_lane_filter_set(aw_lane_filter *coefficients, int lane, aw_filter f,
                                      const aw_newmark *scheme)
{
    aw_recurrence stepped = aw_filter_stepped(f, scheme);
    coefficients->gain[lane] = stepped.gain;
    coefficients->decay[lane] = stepped.decay;
    coefficients->feed[lane] = stepped.feed;
}

/* One kernel serves three ends. */
typedef enum {
    AW_GAIN,    /* no history: the effective matrix times the input */
    AW_ADVANCE, /* the input is the new solution: move the histories on */
    AW_RECALL,  /* the input is zero: what the histories alone give at the next step */
} aw_pass;

/* Filters x. Each call takes the next history from *cursor, so the order of calls is fixed. */
AW_INLINE aw_lanes aw_lane_filter_apply(const aw_lane_filter *coefficients, aw_lanes x,
                                        aw_lanes **cursor, aw_pass pass)
{
    if (pass == AW_GAIN)
        return coefficients->gain * x;
    aw_lanes *history = (*cursor)++, y = coefficients->gain * x + *history;
    if (pass == AW_ADVANCE)
        *history = coefficients->decay * *history + coefficients->feed * x;
    return y;
}

#endif
