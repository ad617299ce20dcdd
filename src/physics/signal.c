#include "physics/signal.h"

#include "physics/pulses.h"
#include "physics/record.h"

#include <math.h>

static const aw_signal_kind *kind_of(const aw_signal *signal)
{
    return signal->type == AW_RECORD ? &aw_record_kind : &aw_pulse_kinds[signal->type];
}

double aw_signal_lead(const aw_signal *signal)
{
    return kind_of(signal)->lead ? kind_of(signal)->lead(signal) : 0;
}

double aw_signal_at(const aw_signal *signal, double time)
{
    return time < 0 && time < -aw_signal_lead(signal) ? 0 : kind_of(signal)->at(signal, time);
}

void aw_signal_span(const aw_signal *signal, double *start, double *end)
{
    aw_range span = kind_of(signal)->span(signal);
    *start = fmax(span.low, -aw_signal_lead(signal));
    *end = span.high;
}

double aw_signal_piece_end(const aw_signal *signal, double time)
{
    return fmax(kind_of(signal)->piece_end(signal, time), nextafter(time, INFINITY));
}

double aw_signal_power(const aw_signal *signal, double omega, double duration)
{
    return kind_of(signal)->power(signal, omega, duration);
}

aw_range aw_signal_band(const aw_signal *signal, double duration)
{
    return kind_of(signal)->band(signal, duration);
}

aw_phrase aw_signal_text(const aw_signal *signal)
{
    return kind_of(signal)->text(signal);
}

double aw_signal_centre(const aw_signal *signal, double duration)
{
    return kind_of(signal)->centre(signal, duration);
}

double aw_signal_reached(const aw_signal *signal, double time)
{
    double start = 0, end = 0, most = 0;
    aw_signal_span(signal, &start, &end);
    double peak = signal->type == AW_RECORD ? fabs(signal->values[aw_record_peak(signal)]) : 1;
    end = fmin(end, time);
    while (start <= end && most < 0.2 * peak) {
        most = fmax(most, fabs(aw_signal_at(signal, start)));
        start = start == end ? INFINITY : fmin(aw_signal_piece_end(signal, start), end);
    }
    return peak > 0 ? most / peak : 1;
}
