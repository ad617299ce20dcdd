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
    double rising = duration / step + 3 * cbrt(duration / step);
    return ceil(fmax(arrival - 2 * cbrt(arrival), rising));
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
                         corrected, corrected ? (int)taper_start(step, lead + duration, band) : 0,
                         1};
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

/* The warp holds this many times the band, and turns its phase by at most `turn` from step to step.
 */
static const double warp_reach = 1.5, turn = 1.3;

/* A wave of the highest frequency runs ahead by (ωΔt)²/8 of its time, and a row spans that. */
double aw_timeline_longest_leap(double duration, double band)
{
    enum { MOST_SPREAD = 150 };
    return fmin(0.9, sqrt(8 * MOST_SPREAD * turn / (duration * warp_reach * band))) /
           (warp_reach * band);
}

static aw_timeline leaping(const aw_model *model, double lead)
{
    double leap = model->time.step, duration = model->time.duration;
    double band = fmin(warp_reach * 2 * M_PI * model->time.max_frequency, 1.3 / leap);
    int substeps = (int)fmax(fmin(turn / (band * leap), 1e6), 1);
    aw_timeline out = {substeps * leap, duration, fmax(lead, 5 / band), .substeps = substeps};
    out.warp.band = band;
    out.warp.noise = fmax(1e-3 * model->tolerance, 1e-11);
    out.warp.ahead = (int)ceil(log(out.warp.noise) / log(tan(turn / 4)) / 2);
    double whole = (duration + out.lead) / out.step;
    out.warp.stencil =
        2 * out.warp.ahead + (int)fmin(ceil(whole * (1 - cos(band * leap / 2))), 1e6);
    out.steps = (int)fmin(ceil(whole) + out.warp.ahead, 2e9 / substeps);
    return out;
}

double aw_timeline_last_band(const aw_model *model)
{
    return 2 * M_PI * fmin(model->time.max_frequency, aw_or(model->time.late_frequency, INFINITY));
}

aw_timeline aw_timeline_of(const aw_model *model)
{
    if (aw_is_static(model))
        return (aw_timeline){.step = 1, .steps = 1, .substeps = 1, .still = true};
    double lead = 0;
    for (int i = 0; i < model->loads.count; i++)
        lead = fmax(lead, aw_signal_lead(&model->loads.items[i].signal.shape));
    lead =
        fmin(lead, model->time.duration); /* a pulse long after a short run must not stretch it */
    if (model->chosen.leapfrog && model->time.dispersion_correction)
        return leaping(model, lead);
    return aw_timeline_make(model->time.step, model->time.duration, lead,
                            model->time.dispersion_correction, aw_timeline_last_band(model));
}
