#include "physics/timeline.h"

#include "base/lanes.h"
#include "physics/signal.h"

#include <assert.h>
#include <math.h>

/* An event at time t and angular frequency Ω reaches the steps at t·(1 + (ΩΔt/2)²). */
static double last_arrival(double step, double duration, double band)
{
    return duration / step * (1 + pow(band * step / 2, 2));
}

/* The Laguerre functions turn from rising to ringing over some n^(1/3) degrees, which sets both
 * the margin and the length of the taper. */
static double taper_start(double step, double duration, double band)
{
    double arrival = last_arrival(step, duration, band);
    double turn = duration / step + 3 * cbrt(duration / step);
    return ceil(fmax(arrival - 2 * cbrt(arrival), turn));
}

double aw_timeline_length(double step, double duration, bool corrected, double band)
{
    if (!corrected)
        return fmax(ceil(duration / step * (1 - 1e-12)), 1);
    double start = taper_start(step, duration, band);
    return start + ceil(6 * cbrt(start));
}

aw_timeline aw_timeline_make(double step, double duration, double lead, bool corrected, double band)
{
    assert(step > 0 && duration > 0 && lead >= 0);
    lead = corrected ? lead : 0;
    return (aw_timeline){step,      duration,
                         lead,      (int)aw_timeline_length(step, lead + duration, corrected, band),
                         corrected, corrected ? (int)taper_start(step, lead + duration, band) : 0};
}

double aw_timeline_weight(const aw_timeline *timeline, int degree)
{
    double x = (double)(degree - timeline->taper_start) / (timeline->steps - timeline->taper_start);
    return x <= 0 ? 4 : 4 * (1 - x + sin(2 * M_PI * x) / (2 * M_PI));
}

aw_status aw_laguerre_create(aw_pool *pool, const double *times, int count,
                             const aw_timeline *timeline, aw_laguerre *out, aw_error *error)
{
    *out = (aw_laguerre){.count = count};
    AW_NEW(pool, out->y, count);
    AW_NEW(pool, out->value, count);
    AW_NEW(pool, out->previous, count);
    AW_NEW(pool, out->exponent, count);
    AW_NEW(pool, out->scale, count);
    for (int i = 0; i < count; i++) {
        out->y[i] = 4 * (times[i] + timeline->lead) / timeline->step;
        out->value[i] = 1;
        out->exponent[i] = -out->y[i] / 2;
        out->scale[i] = out->exponent[i] > -600 ? exp(out->exponent[i]) : 0;
    }
    return AW_OK;
}

AW_WIDEST static void recur(int count, double n, const double *restrict y, double *restrict value,
                            double *restrict previous)
{
    double over = 1 / (n + 1);
    for (int i = 0; i < count; i++) {
        double next = ((2 * n + 1 - y[i]) * value[i] - n * previous[i]) * over;
        previous[i] = value[i];
        value[i] = next;
    }
}

void aw_laguerre_advance(aw_laguerre *f)
{
    recur(f->count, f->degree, f->y, f->value, f->previous);
    if (++f->degree % 16)
        return;
    for (int i = 0; i < f->count; i++) {
        double size = fabs(f->value[i]) + fabs(f->previous[i]);
        if (size > 1e30) {
            f->value[i] /= size;
            f->previous[i] /= size;
            f->exponent[i] += log(size);
            f->scale[i] = f->exponent[i] > -600 ? exp(f->exponent[i]) : 0;
        }
    }
}

/* Three Gauss points on every piece in which both the signal and the last Laguerre function are
 * smooth. That function's phase is at most 2√(n y), so its pieces are even in √t. */
static aw_status sample(aw_pool *pool, const aw_timeline *timeline, const aw_signal *signal,
                        aw_numbers *times, aw_numbers *weights, aw_error *error)
{
    static const double node[] = {0.1127016653792583, 0.5, 0.8872983346207417};
    static const double weight[] = {5.0 / 18, 8.0 / 18, 5.0 / 18};
    double start = 0, end = 0;
    aw_signal_span(signal, &start, &end);
    double horizon =
        timeline->step * (timeline->steps + 8 * cbrt(timeline->steps)) - timeline->lead;
    double root_width = 0.3 * sqrt(timeline->step / timeline->steps);
    /* A record that stops with the run is held at its last value, which causality allows: the
     * jump to zero would ring back into the last rows. */
    double held = end >= timeline->duration * (1 - 1e-9) ? aw_signal_at(signal, end) : 0;
    double stop = fabs(held) > 1e-14 ? horizon : fmin(end, horizon);
    double b = fmax(start, -timeline->lead);
    while (b < stop) {
        double a = b;
        b = fmin(pow(sqrt(a + timeline->lead) + root_width, 2) - timeline->lead, stop);
        if (a < end)
            b = fmin(fmin(b, end), aw_signal_piece_end(signal, a));
        for (int k = 0; k < 3; k++) {
            double time = a + (b - a) * node[k];
            AW_APPEND(pool, *times, time);
            AW_APPEND(pool, *weights,
                      (b - a) * weight[k] * (a < end ? aw_signal_at(signal, time) : held));
        }
    }
    return AW_OK;
}

aw_status aw_drive_create(aw_pool *pool, const aw_timeline *timeline, const aw_signal *signal,
                          aw_drive *out, aw_error *error)
{
    *out = (aw_drive){timeline->still ? NULL : signal, timeline->step, NULL};
    if (!timeline->corrected)
        return AW_OK;
    AW_NEW(pool, out->warped, timeline->steps + 2);
    AW_SCRATCH(scratch);
    aw_numbers times = {0}, weights = {0};
    AW_TRY(sample(&scratch, timeline, signal, &times, &weights, error));
    aw_laguerre functions;
    AW_TRY(aw_laguerre_create(&scratch, times.items, times.count, timeline, &functions, error));
    double previous = 0;
    for (int n = 0; n <= timeline->steps; n++) {
        double coefficient = 0;
        for (int i = 0; i < times.count; i++)
            coefficient += weights.items[i] * (functions.scale[i] * functions.value[i]);
        out->warped[n + 1] = (n % 2 ? -1 : 1) * (coefficient - previous) / timeline->step;
        previous = coefficient;
        aw_laguerre_advance(&functions);
    }
    return AW_OK;
}

double aw_drive_at(const aw_drive *drive, int step)
{
    if (step <= 0 || !drive->signal)
        return step > 0;
    return drive->warped ? drive->warped[step] : aw_signal_at(drive->signal, step * drive->step);
}

aw_timeline aw_timeline_of(const aw_model *model)
{
    if (aw_is_static(model))
        return (aw_timeline){.step = 1, .steps = 1, .still = true};
    double lead = 0;
    for (int i = 0; i < model->loads.count; i++)
        lead = fmax(lead, aw_signal_lead(&model->loads.items[i].signal.shape));
    /* A pulse that peaks long after a short run must not stretch it. */
    return aw_timeline_make(model->time.step, model->time.duration,
                            fmin(lead, model->time.duration), model->time.dispersion_correction,
                            2 * M_PI * model->time.max_frequency);
}
