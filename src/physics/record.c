#include "physics/record.h"

#include "text/numbers.h"

#include <complex.h>
#include <math.h>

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

static aw_range record_span(const aw_signal *signal)
{
    return (aw_range){signal->times.items[0], signal->times.items[signal->times.count - 1]};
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

/* Exact for straight pieces, by way of the slope. What follows the run's end cannot matter. */
static double record_power(const aw_signal *signal, double omega, double duration)
{
    double start = fmax(record_span(signal).low, 0), end = record_span(signal).high;
    double a = start, value = record_at(signal, a);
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

int aw_record_peak(const aw_signal *record)
{
    int peak = 0;
    for (int i = 0; i < record->times.count; i++)
        peak = fabs(record->values[i]) > fabs(record->values[peak]) ? i : peak;
    return peak;
}

static aw_range record_band(const aw_signal *signal, double duration)
{
    const aw_numbers *t = &signal->times;
    double rate = 2 * (t->count - 1) / (t->items[t->count - 1] - t->items[0]);
    return (aw_range){1 / duration, 2 * M_PI * fmax(rate, 400 / duration)};
}

/* Where the power for each octave peaks, which for a Ricker pulse is 12% above its frequency. */
static double record_centre(const aw_signal *signal, double duration)
{
    aw_range band = record_band(signal, duration);
    double most = -1, centre = 0;
    for (int k = 0; k <= 200; k++) {
        double omega = band.low * pow(band.high / band.low, k / 200.0);
        double power = omega * record_power(signal, omega, duration);
        centre = power > most ? omega : centre;
        most = fmax(most, power);
    }
    return aw_rounded(centre / (2 * M_PI), 2);
}

static aw_phrase record_text(const aw_signal *signal)
{
    const aw_numbers *t = &signal->times;
    int peak = aw_record_peak(signal);
    return aw_phrase_of("record of %d samples from %.7g s to %.7g s, peaking with %.7g at %.7g s",
                        t->count, t->items[0], t->items[t->count - 1], signal->values[peak],
                        t->items[peak]);
}

const aw_signal_kind aw_record_kind = {record_at,   record_span,   record_piece_end, record_power,
                                       record_band, record_centre, record_text};
