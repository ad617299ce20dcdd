#include "physics/pulses.h"

#include <complex.h>
#include <math.h>

static double sinc(double x)
{
    return x == 0 ? 1 : sin(M_PI * x) / (M_PI * x);
}

/* The transform of a Hann window of length 1 about its middle, over that at x = 0 cycles. */
static double hann(double x)
{
    return fabs(fabs(x) - 1) < 1e-6 ? 0.5 : sinc(x) / (1 - x * x);
}

/* The same of a half cosine, squared. Its side lobes are given by their mean, as the spectrum's
 * bins would sample them by chance. */
static double half_cosine_power(double x)
{
    if (x > 4)
        return 0.5 / pow(1 - 4 * x * x, 2);
    return pow(fabs(x - 0.5) < 1e-6 ? M_PI / 4 : cos(M_PI * x) / (1 - 4 * x * x), 2);
}

/* The power of the jump with which a short delay cuts a pulse off. */
static double jump_power(double start, double omega, double frequency)
{
    return fabs(start) > 2e-3 ? pow(start / hypot(omega, 2 * M_PI * frequency), 2) : 0;
}

/* ---- Pulses with a frequency ---- */

static aw_range about_delay(const aw_signal *signal)
{
    return (aw_range){signal->delay - 2 / signal->frequency, signal->delay + 2 / signal->frequency};
}

static double part_of_period(const aw_signal *signal, double time)
{
    return time + 1 / (24 * signal->frequency);
}

static aw_range frequency_band(const aw_signal *signal, double duration)
{
    return (aw_range){fmin(1 / duration, signal->frequency), 2 * M_PI * (100 * signal->frequency)};
}

static double own_frequency(const aw_signal *signal, double duration)
{
    (void)duration;
    return signal->frequency;
}

static aw_phrase delayed_text(const aw_signal *signal)
{
    return aw_phrase_of("%s of %.7g Hz, peaking at %.7g s", aw_signal_names[signal->type],
                        signal->frequency, signal->delay);
}

static double ricker_at(const aw_signal *signal, double time)
{
    double x = M_PI * signal->frequency * (time - signal->delay);
    return (1 - 2 * x * x) * exp(-x * x);
}

static double ricker_power(const aw_signal *signal, double omega, double duration)
{
    (void)duration;
    double f = signal->frequency, x = omega / (2 * M_PI * f);
    return pow(2 / (sqrt(M_PI) * f) * x * x * exp(-x * x), 2) +
           jump_power(ricker_at(signal, 0), omega, f);
}

static double ricker_lead(const aw_signal *signal)
{
    bool whole = signal->delay * signal->frequency > 1 && ricker_at(signal, 0) > -5e-5;
    return whole ? fmax(1.45 / signal->frequency - signal->delay, 0) : 0;
}

static double gaussian_at(const aw_signal *signal, double time)
{
    return exp(-pow(M_PI * signal->frequency * (time - signal->delay), 2));
}

static double gaussian_power(const aw_signal *signal, double omega, double duration)
{
    (void)duration;
    double f = signal->frequency, x = omega / (2 * M_PI * f);
    return exp(-2 * x * x) / (M_PI * f * f) + jump_power(gaussian_at(signal, 0), omega, f);
}

static aw_range burst_span(const aw_signal *signal)
{
    return (aw_range){0, signal->cycles / signal->frequency};
}

static double burst_at(const aw_signal *signal, double time)
{
    double turns = signal->frequency * time;
    return turns < signal->cycles
               ? sin(2 * M_PI * turns) * pow(sin(M_PI * turns / signal->cycles), 2)
               : 0;
}

/* A peak narrower than that of twelve cycles could fall between the spectrum's bins. */
static double burst_power(const aw_signal *signal, double omega, double duration)
{
    (void)duration;
    double cycles = fmin(signal->cycles, 12), x = cycles * omega / (2 * M_PI * signal->frequency);
    return pow(cabs(hann(x - cycles) - cexp(-2 * M_PI * I * cycles) * hann(x + cycles)), 2);
}

static aw_phrase burst_text(const aw_signal *signal)
{
    return aw_phrase_of("burst of %.7g cycles of %.7g Hz", signal->cycles, signal->frequency);
}

/* ---- Pulses with a length. A step's is that of the haversine whose first half it is. ---- */

static double length_of(const aw_signal *signal)
{
    return signal->type == AW_STEP ? 2 * signal->rise : signal->duration;
}

static aw_range from_zero(const aw_signal *signal)
{
    return (aw_range){0, signal->type == AW_STEP ? INFINITY : signal->duration};
}

static double part_of_length(const aw_signal *signal, double time)
{
    return time + length_of(signal) / 16;
}

static aw_range length_band(const aw_signal *signal, double duration)
{
    return (aw_range){1 / duration, 2 * M_PI * (400 / fmin(length_of(signal), duration))};
}

/* That of the sine which it is half a period of. */
static double half_period(const aw_signal *signal, double duration)
{
    (void)duration;
    return 1 / (2 * length_of(signal));
}

static aw_phrase length_text(const aw_signal *signal)
{
    if (signal->type == AW_STEP)
        return aw_phrase_of("step that rises for %.7g s", signal->rise);
    return aw_phrase_of("%s of %.7g s", aw_signal_names[signal->type], signal->duration);
}

static double haversine_at(const aw_signal *signal, double time)
{
    return time < signal->duration ? pow(sin(M_PI * time / signal->duration), 2) : 0;
}

static double haversine_power(const aw_signal *signal, double omega, double duration)
{
    double x = omega * fmin(signal->duration, 2 * duration) / (2 * M_PI);
    return x > 4 ? 0.5 / pow(M_PI * x * (1 - x * x), 2) : pow(hann(x), 2);
}

static double half_sine_at(const aw_signal *signal, double time)
{
    return time < signal->duration ? sin(M_PI * time / signal->duration) : 0;
}

static double half_sine_power(const aw_signal *signal, double omega, double duration)
{
    return half_cosine_power(omega * fmin(signal->duration, 2 * duration) / (2 * M_PI));
}

static double step_at(const aw_signal *signal, double time)
{
    return time < signal->rise ? pow(sin(M_PI / 2 * time / signal->rise), 2) : 1;
}

static double step_piece_end(const aw_signal *signal, double time)
{
    return time < signal->rise ? fmin(part_of_length(signal, time), signal->rise) : INFINITY;
}

static double step_power(const aw_signal *signal, double omega, double duration)
{
    return half_cosine_power(omega * fmin(signal->rise, duration) / (2 * M_PI)) /
           (omega * omega + 1 / (duration * duration));
}

/* ---- Ormsby's pulse, whose spectrum is a trapezoid ---- */

static double ormsby_at(const aw_signal *signal, double time)
{
    const double *f = signal->frequencies.items;
    double t = time - signal->delay, sum = 0;
    for (int k = 0; k < 4; k += 2)
        sum +=
            (k - 1) * (f[k] + f[k + 1]) * sinc((f[k] + f[k + 1]) * t) * sinc((f[k + 1] - f[k]) * t);
    return sum / (f[3] + f[2] - f[1] - f[0]);
}

static aw_range ormsby_span(const aw_signal *signal)
{
    const double *f = signal->frequencies.items;
    return (aw_range){0, signal->delay + 1e4 / fmin(f[1] - f[0], f[3] - f[2])};
}

static double ormsby_piece_end(const aw_signal *signal, double time)
{
    return time + 1 / (12 * signal->frequencies.items[3]);
}

static double ormsby_power(const aw_signal *signal, double omega, double duration)
{
    (void)duration;
    const double *f = signal->frequencies.items;
    double own = omega / (2 * M_PI),
           height = fmin((own - f[0]) / (f[1] - f[0]), (f[3] - own) / (f[3] - f[2]));
    /* The second term keeps a very narrow trapezoid from falling between the spectrum's bins. */
    height = fmax(fmin(height, 1), fmax(1 - 10 * fabs(2 * own / (f[1] + f[2]) - 1), 0));
    return pow(height / (f[3] + f[2] - f[1] - f[0]), 2) +
           jump_power(ormsby_at(signal, 0), omega, f[3]);
}

static aw_range ormsby_band(const aw_signal *signal, double duration)
{
    const double *f = signal->frequencies.items;
    return (aw_range){fmin(1 / duration, f[1]), 2 * M_PI * 30 * f[3]};
}

static double ormsby_centre(const aw_signal *signal, double duration)
{
    (void)duration;
    return (signal->frequencies.items[1] + signal->frequencies.items[2]) / 2;
}

static aw_phrase ormsby_text(const aw_signal *signal)
{
    const double *f = signal->frequencies.items;
    return aw_phrase_of("ormsby of %.7g, %.7g, %.7g and %.7g Hz, peaking at %.7g s", f[0], f[1],
                        f[2], f[3], signal->delay);
}

const aw_signal_kind aw_pulse_kinds[] = {
    [AW_RICKER] = {ricker_at, about_delay, part_of_period, ricker_power, frequency_band,
                   own_frequency, delayed_text, ricker_lead},
    [AW_GAUSSIAN] = {gaussian_at, about_delay, part_of_period, gaussian_power, frequency_band,
                     own_frequency, delayed_text},
    [AW_BURST] = {burst_at, burst_span, part_of_period, burst_power, frequency_band, own_frequency,
                  burst_text},
    [AW_HAVERSINE] = {haversine_at, from_zero, part_of_length, haversine_power, length_band,
                      half_period, length_text},
    [AW_HALF_SINE] = {half_sine_at, from_zero, part_of_length, half_sine_power, length_band,
                      half_period, length_text},
    [AW_STEP] = {step_at, from_zero, step_piece_end, step_power, length_band, half_period,
                 length_text},
    [AW_ORMSBY] = {ormsby_at, ormsby_span, ormsby_piece_end, ormsby_power, ormsby_band,
                   ormsby_centre, ormsby_text},
};
