/* aw_result_arrivals(): the slownesses of a sonic tool's waves, by semblance. */
#include "arrays/beam.h"
#include "arrays/flexural.h"
#include "methods/method.h"
#include "output/result.h"

#include <float.h>
#include <string.h>

enum { TRIED = 100 };
static const double least_wavelengths = 1.5; /* from the source, where a head wave has formed */
static const double faintest = 1e-4;         /* of the record's peak */

/* Where to look for a wave. */
typedef struct {
    aw_range slownesses, times;
    double window;
} search;

/* The peak of the semblance, which must lie within the slownesses. Over a span of times it is the
 * one with the most coherent energy. */
static aw_status pick(const aw_array *traces, search in, aw_arrival *out, aw_error *error)
{
    AW_SCRATCH(scratch);
    int n = traces->samples, top = 0, when = 0;
    double *shares = NULL, *levels = NULL, best = 0, peak = 0, along[TRIED + 1],
           step = (in.slownesses.high - in.slownesses.low) / TRIED,
           spread = traces->distances[traces->count - 1] - *traces->distances;
    AW_NEW(&scratch, shares, (size_t)(TRIED + 1) * n);
    AW_NEW(&scratch, levels, n);
    for (size_t i = 0; i < (size_t)traces->count * n; i++)
        peak = fmax(peak, fabs(traces->values[i]));
    for (int k = 0; k <= TRIED; k++) {
        double slowness = in.slownesses.low + k * step, *own = shares + (size_t)k * n,
               last = fmin(in.times.high / traces->interval + 0.5,
                           n - 5 - (slowness * spread + in.window / 4) / traces->interval);
        AW_TRY(aw_array_semblance(traces, slowness, in.window, own, levels, error));
        for (int i = (int)fmax(in.times.low / traces->interval + 0.5, 0); i <= last; i++) {
            double score = pow(own[i], 4) * (in.times.high > in.times.low ? levels[i] : 1);
            if (score > best && levels[i] > faintest * peak) {
                best = score;
                top = k;
                when = i;
            }
        }
    }
    if (best == 0)
        return AW_OK;
    for (int k = 0; k <= TRIED; k++) {
        along[k] = shares[(size_t)k * n + when];
        top = along[k] > shares[(size_t)top * n + when] ? k : top;
    }
    out->coherence = along[top];
    out->time = when * traces->interval;
    out->slowness =
        top > 0 && top < TRIED ? in.slownesses.low + step * (top + aw_vertex(&along[top])) : NAN;
    return AW_OK;
}

/* Scales each trace to one level, in a window that moves with the wave. Otherwise the wave's
 * spreading would pull the peak of the semblance aside. */
static void balance(const aw_array *traces, double time, double slowness, double window,
                    double *out)
{
    double first = 0;
    for (int j = 0; j < traces->count; j++) {
        const double *own = traces->values + (size_t)j * traces->samples;
        double level = DBL_MIN,
               middle = time + slowness * (traces->distances[j] - *traces->distances);
        for (int i = 0; i < traces->samples; i++) {
            double phase = M_PI * (i * traces->interval - middle) / window;
            level += fabs(phase) < M_PI_2 ? pow(own[i] * cos(phase), 2) : 0;
        }
        first = j ? first : level;
        for (int i = 0; i < traces->samples; i++)
            out[(size_t)j * traces->samples + i] = own[i] * fmin(sqrt(first / level), 10);
    }
}

/* A head wave is read from its first cycle, as the hole's slower modes follow it. The window moves
 * forward where the next wave would enter it. */
static aw_status pick_head_wave(const aw_array *traces, double period, double next, aw_arrival *out,
                                aw_error *error)
{
    enum { ROUNDS = 3 };
    AW_SCRATCH(scratch);
    aw_array balanced = *traces;
    double time = fmin(out->time - 0.2 * period, next - 1.6 * period), window = 1.6 * period,
           slowness = out->model, *values = NULL;
    AW_NEW(&scratch, values, (size_t)traces->count * traces->samples);
    balanced.values = values;
    for (int round = 0; round < ROUNDS && !isnan(slowness); round++) {
        balance(traces, time, slowness, window, values);
        AW_TRY(pick(&balanced,
                    (search){{0.75 * out->model, 1.3 * out->model}, {time, time}, window}, out,
                    error));
        slowness = out->slowness;
    }
    return AW_OK;
}

/* A Gaussian filter leaves the low frequencies, at which the hole has no other mode. */
static aw_status pick_stoneley(const aw_sonde *sonde, const aw_array *traces, double shear,
                               aw_arrival *out, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_array smooth = *traces;
    double sound = sqrt(sonde->fluid.density / sonde->fluid.c11),
           tube = sqrt(sound * sound + sonde->fluid.density / sonde->rock.c44),
           slowest = 1.3 * fmax(tube, shear), *values = NULL,
           corner = 1 / (3 * fmax(sound, shear) * sonde->rings[sonde->ring_count - 1].span.low),
           period = hypot(1 / sonde->tool.frequency, 1 / corner),
           turn = M_PI * corner * traces->interval;
    int n = traces->samples, reach = (int)fmin(4 / turn, n);
    AW_NEW(&scratch, values, (size_t)traces->count * n);
    for (int k = -reach; k <= reach; k++) {
        double weight = exp(-k * k * turn * turn);
        for (int j = 0; j < traces->count; j++)
            for (int i = k < 0 ? -k : 0; i < n && i + k < n; i++)
                values[(size_t)j * n + i] += weight * traces->values[(size_t)j * n + i + k];
    }
    smooth.values = values;
    return pick(&smooth,
                (search){{sound, slowest},
                         {sonde->delay + sound * *traces->distances,
                          sonde->delay + slowest * *traces->distances},
                         2 * period},
                out, error);
}

static aw_status gather(aw_pool *pool, const aw_sonde *sonde, const aw_result *result,
                        aw_array *out, aw_error *error)
{
    double *values = NULL;
    AW_NEW(pool, values, (size_t)sonde->tool.count * result->rows);
    *out = (aw_array){sonde->tool.count,     result->rows, 0,    sonde->model->output.interval,
                      sonde->tool.distances, values,       true, true};
    for (int k = 0; k < out->count; k++)
        memcpy(values + (size_t)k * result->rows,
               aw_result_history(result, aw_result_find_column(result, sonde->tool.columns[k])),
               result->rows * sizeof *values);
    return aw_array_check(out, error);
}

aw_status aw_result_arrivals(aw_session *session, const aw_result *result,
                             aw_arrival out[AW_ARRIVALS], aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_sonde sonde;
    aw_array traces;
    AW_TRY(aw_sonde_find(&scratch, result->plan->model, &sonde, error));
    AW_TRY(gather(&scratch, &sonde, result, &traces, error));
    double period = 1 / sonde.tool.frequency, sound = sqrt(sonde.fluid.density / sonde.fluid.c11),
           direct = sonde.delay + sound * *traces.distances;
    aw_arrival *shear = &out[AW_SHEAR];
    for (int k = 0; k < AW_STONELEY; k++)
        out[k] = (aw_arrival){NAN, NAN, aw_sonde_head_wave(&sonde, k),
                              aw_sonde_slowness(&sonde, k, sonde.nearest, sonde.farthest)};
    out[AW_STONELEY] = (aw_arrival){NAN, NAN, NAN, NAN};
    if (out->model<sound && * traces.distances> least_wavelengths * sonde.tool.wavelength)
        AW_TRY(pick_head_wave(&traces, period, fmin(shear->time, direct), out, error));
    if (sonde.tool.order && isfinite(shear->model))
        AW_TRY(aw_flexural_fit(session, &sonde, &traces, shear, error));
    else if (shear->model < sound)
        AW_TRY(pick_head_wave(&traces, period, direct, shear, error));
    if (!sonde.tool.order && isfinite(shear->model))
        AW_TRY(pick_stoneley(&sonde, &traces, shear->model, &out[AW_STONELEY], error));
    double least_coherence = fmax(0.7, 1 - 0.04 * traces.count); /* few traces line up by chance */
    for (int k = 0; k < AW_ARRIVALS; k++)
        if (!(out[k].coherence >= least_coherence) || isnan(out[k].slowness))
            out[k].slowness = out[k].time = NAN;
    return AW_OK;
}
