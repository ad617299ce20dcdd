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

double aw_signal_at(const aw_signal *signal, double time);

/* The span, from time 0 on, outside which the signal is zero to rounding. */
void aw_signal_span(const aw_signal *signal, double *start, double *end);

/* The end of the piece from `time` on that a cubic matches: the next kink, or a short way. */
double aw_signal_piece_end(const aw_signal *signal, double time);

#endif
