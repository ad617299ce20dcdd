/* The time functions that multiply loads. */
#ifndef AW_PHYSICS_SIGNAL_H
#define AW_PHYSICS_SIGNAL_H

#include "base/pool.h"

typedef enum { AW_RICKER, AW_HAVERSINE, AW_RECORD } aw_signal_type;

typedef struct {
    int type;
    double frequency, delay; /* Ricker */
    double duration;         /* haversine */
    aw_numbers times;        /* a record: linear between samples, and zero outside them */
    double *values;
} aw_signal;

/* How long before time 0 the signal starts. A Ricker pulse with the default delay is 4e-5 at time
 * 0. Switched on there, it would ring in receivers that the pulse itself hardly reaches. */
double aw_signal_lead(const aw_signal *signal);

double aw_signal_at(const aw_signal *signal, double time);

/* The span outside which the signal is zero to rounding. */
void aw_signal_span(const aw_signal *signal, double *start, double *end);

/* The end of the piece from `time` on that a cubic matches: the next kink, or a short way. */
double aw_signal_piece_end(const aw_signal *signal, double time);

#endif
