#include "physics/signal.h"

#include <complex.h>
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

static double ricker_power(const aw_signal *signal, double omega, double duration)
{
    (void)duration;
    double f = signal->frequency, x = omega / (2 * M_PI * f), start = aw_signal_at(signal, 0);
    double jump = fabs(start) > 2e-3 ? start / hypot(omega, 2 * M_PI * f)
                                     : 0; /* a short delay cuts the pulse off */
    return pow(2 / (sqrt(M_PI) * f) * x * x * exp(-x * x), 2) + jump * jump;
}

static double haversine_power(const aw_signal *signal, double omega, double duration)
{
    double x = omega * fmin(signal->duration, 2 * duration) / (2 * M_PI);
    if (x > 4) /* the mean of the side lobes, which the bins would sample by chance */
        return 0.5 / pow(M_PI * x * (1 - x * x), 2);
    return fabs(x - 1) < 1e-6 ? 0.25 : pow(sin(M_PI * x) / (M_PI * x * (1 - x * x)), 2);
}

/* Exact for straight pieces, by way of the slope. What follows the run's end cannot matter. */
static double record_power(const aw_signal *signal, double omega, double duration)
{
    double start = 0, end = 0;
    aw_signal_span(signal, &start, &end);
    double a = start, value = aw_signal_at(signal, a);
    double complex turn = cexp(-I * omega * a), sum = value * turn;
    for (int i = 0; i < signal->times.count && a < duration; i++) {
        double b = signal->times.items[i];
        if (b <= a)
            continue;
        double complex next = cexp(-I * omega * b);
        sum += (signal->values[i] - value) / (b - a) * (turn - next) * (-I / omega);
        a = b;
        turn = next;
        value = signal->values[i];
    }
    if (end < duration * (1 - 1e-9))
        sum -= value * turn;
    return pow(cabs(sum) / omega, 2);
}

static double ricker_lead(const aw_signal *signal)
{
    bool whole = signal->delay * signal->frequency > 1 && ricker_at(signal, 0) > -5e-5;
    return whole ? fmax(1.45 / signal->frequency - signal->delay, 0) : 0;
}

static aw_range ricker_band(const aw_signal *signal, double duration)
{
    return (aw_range){fmin(1 / duration, signal->frequency), 2 * M_PI * (100 * signal->frequency)};
}

static aw_range haversine_band(const aw_signal *signal, double duration)
{
    return (aw_range){1 / duration, 2 * M_PI * (400 / fmin(signal->duration, duration))};
}

static aw_range record_band(const aw_signal *signal, double duration)
{
    const aw_numbers *t = &signal->times;
    double rate = 2 * (t->count - 1) / (t->items[t->count - 1] - t->items[0]);
    return (aw_range){1 / duration, 2 * M_PI * fmax(rate, 400 / duration)};
}

static aw_phrase ricker_text(const aw_signal *signal)
{
    return aw_phrase_of("ricker of %.7g Hz, peaking at %.7g s", signal->frequency, signal->delay);
}

static aw_phrase haversine_text(const aw_signal *signal)
{
    return aw_phrase_of("haversine of %.7g s", signal->duration);
}

int aw_record_peak(const aw_signal *record)
{
    int peak = 0;
    for (int i = 0; i < record->times.count; i++)
        peak = fabs(record->values[i]) > fabs(record->values[peak]) ? i : peak;
    return peak;
}

static aw_phrase record_text(const aw_signal *signal)
{
    const aw_numbers *t = &signal->times;
    int peak = aw_record_peak(signal);
    return aw_phrase_of("record of %d samples from %.7g s to %.7g s, peaking with %.7g at %.7g s",
                        t->count, t->items[0], t->items[t->count - 1], signal->values[peak],
                        t->items[peak]);
}

/* A type of signal is an entry here. signal.h says what each function gives. */
static const struct {
    double (*at)(const aw_signal *, double time);
    void (*span)(const aw_signal *, double *start, double *end);
    double (*piece_end)(const aw_signal *, double time);
    double (*power)(const aw_signal *, double omega, double duration);
    aw_range (*band)(const aw_signal *, double duration);
    aw_phrase (*text)(const aw_signal *);
    double (*lead)(const aw_signal *); /* NULL if it never starts early */
} kinds[] = {
    [AW_RICKER] = {ricker_at, ricker_span, ricker_piece_end, ricker_power, ricker_band, ricker_text,
                   ricker_lead},
    [AW_HAVERSINE] = {haversine_at, haversine_span, haversine_piece_end, haversine_power,
                      haversine_band, haversine_text},
    [AW_RECORD] = {record_at, record_span, record_piece_end, record_power, record_band,
                   record_text},
};

double aw_signal_lead(const aw_signal *signal)
{
    return kinds[signal->type].lead ? kinds[signal->type].lead(signal) : 0;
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

double aw_signal_power(const aw_signal *signal, double omega, double duration)
{
    return kinds[signal->type].power(signal, omega, duration);
}

aw_range aw_signal_band(const aw_signal *signal, double duration)
{
    return kinds[signal->type].band(signal, duration);
}

aw_phrase aw_signal_text(const aw_signal *signal)
{
    return kinds[signal->type].text(signal);
}
