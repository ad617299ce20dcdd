#include "physics/signal.h"

#include <math.h>

static double ricker_at(const aw_signal *signal, double time)
{
    double x = M_PI * signal->frequency * (time - signal->delay);
    return (1 - 2 * x * x) * exp(-x * x);
}

static void ricker_span(const aw_signal *signal, double *start, double *end)
{
    *start = signal->delay - 2 / signal->frequency;
    *end = signal->delay + 2 / signal->frequency;
}

static double ricker_piece_end(const aw_signal *signal, double time)
{
    return time + 1 / (24 * signal->frequency);
}

static double haversine_at(const aw_signal *signal, double time)
{
    return time < signal->duration ? pow(sin(M_PI * time / signal->duration), 2) : 0;
}

static void haversine_span(const aw_signal *signal, double *start, double *end)
{
    *start = 0;
    *end = signal->duration;
}

static double haversine_piece_end(const aw_signal *signal, double time)
{
    return time + signal->duration / 16;
}

/* The first sample after `time`, or the last of all. */
static int next_sample(const aw_signal *signal, double time)
{
    int low = 0, high = signal->times.count - 1;
    while (high - low > 1) {
        int middle = (low + high) / 2;
        *(signal->times.items[middle] <= time ? &low : &high) = middle;
    }
    return high;
}

static void record_span(const aw_signal *signal, double *start, double *end)
{
    *start = signal->times.items[0];
    *end = signal->times.items[signal->times.count - 1];
}

static double record_at(const aw_signal *signal, double time)
{
    const double *t = signal->times.items, *y = signal->values;
    int last = signal->times.count - 1, i = next_sample(signal, time);
    /* The slack keeps the last sample when a step lands on it only to rounding. */
    if (time < t[0] || time > t[last] + 1e-9 * (t[last] - t[last - 1]))
        return 0;
    return y[i - 1] + (y[i] - y[i - 1]) * (time - t[i - 1]) / (t[i] - t[i - 1]);
}

static double record_piece_end(const aw_signal *signal, double time)
{
    double next = signal->times.items[next_sample(signal, time)];
    return next > time ? next : INFINITY;
}

static const struct {
    double (*at)(const aw_signal *, double);
    void (*span)(const aw_signal *, double *, double *);
    double (*piece_end)(const aw_signal *, double);
} kinds[] = {
    [AW_RICKER] = {ricker_at, ricker_span, ricker_piece_end},
    [AW_HAVERSINE] = {haversine_at, haversine_span, haversine_piece_end},
    [AW_RECORD] = {record_at, record_span, record_piece_end},
};

double aw_signal_lead(const aw_signal *signal)
{
    bool whole = signal->type == AW_RICKER && signal->delay * signal->frequency > 1 &&
                 ricker_at(signal, 0) > -5e-5;
    return whole ? fmax(1.45 / signal->frequency - signal->delay, 0) : 0;
}

double aw_signal_at(const aw_signal *signal, double time)
{
    return time < 0 && time < -aw_signal_lead(signal) ? 0 : kinds[signal->type].at(signal, time);
}

void aw_signal_span(const aw_signal *signal, double *start, double *end)
{
    kinds[signal->type].span(signal, start, end);
    *start = fmax(*start, -aw_signal_lead(signal));
}

double aw_signal_piece_end(const aw_signal *signal, double time)
{
    return fmax(kinds[signal->type].piece_end(signal, time), nextafter(time, INFINITY));
}
