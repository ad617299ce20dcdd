/* The time functions that multiply loads. */
#ifndef AW_PHYSICS_SIGNAL_H
#define AW_PHYSICS_SIGNAL_H

#include "base/geometry.h"
#include "case/load.h"

/* How long before time 0 the signal starts. A Ricker pulse with the default delay is 4e-5 at time
 * 0. Switched on there, it would ring in receivers that the pulse itself hardly reaches. */
double aw_signal_lead(const aw_signal *signal);

double aw_signal_at(const aw_signal *signal, double time);

/* The span outside which the signal is zero to rounding. */
void aw_signal_span(const aw_signal *signal, double *start, double *end);

/* The end of the piece from `time` on that a cubic matches: the next kink, or a short way. */
double aw_signal_piece_end(const aw_signal *signal, double time);

/* The power at an angular frequency, up to a factor, as a run of that duration feels it. */
double aw_signal_power(const aw_signal *signal, double omega, double duration);

/* The angular frequencies between which to look for that power. */
aw_range aw_signal_band(const aw_signal *signal, double duration);

/* For people to read. */
aw_phrase aw_signal_text(const aw_signal *signal);

/* Its central frequency, in hertz. */
double aw_signal_centre(const aw_signal *signal, double duration);

/* The share of its peak that it has reached by that time; any above 0.2 may stand for more. */
double aw_signal_reached(const aw_signal *signal, double time);

#endif
