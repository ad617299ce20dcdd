#include "methods/wavenumber/window.h"

#include "base/fourier.h"
#include "base/lanes.h"
#include "element/basis.h"
#include "physics/moduli.h"
#include "physics/signal.h"

#include <fftw3.h>
#include <string.h>

static double lead_of(const aw_model *model)
{
    double lead = 0;
    for (int i = 0; i < model->loads.count; i++)
        lead = fmax(lead, aw_signal_lead(&model->loads.items[i].signal.shape));
    return lead;
}

/* The least length from x on that has no prime factor above 5. */
static double smooth_length(double x)
{
    double best = INFINITY;
    for (int k = 0; k < 12; k++) {
        double odd = pow(3, k % 4) * pow(5, floor(k / 4.0));
        best = fmin(best, odd * exp2(fmax(ceil(log2(x / odd)), 0)));
    }
    return best;
}

enum { EXTRAPOLATED_FROM = 4 };

static aw_window harmonic_window(const aw_model *model)
{
    static const double least_loss = 0.008; /* the phase of a modulus */
    const aw_numbers *hertz = &model->hertz;
    double loss = INFINITY, slowest = INFINITY, way = 0;
    for (const aw_material *m = model->materials.items;
         m < model->materials.items + model->materials.count; m++)
        for (int k = 0; k < 2 * !m->unused; k++) {
            const aw_factors f =
                aw_material_factors(m, 2 * M_PI * I * hertz->items[k * (hertz->count - 1)]);
            loss = fmin(loss, fmin(carg(f.p), m->medium.fluid ? INFINITY : carg(f.shear)));
            slowest = fmin(slowest, aw_speeds_of(&m->medium, f).slow);
        }
    for (int i = 0; i < model->views.count; i++)
        for (int k = 0; k < model->loads.count; k++)
            way = fmax(way, fabs(model->views.items[i].at.r) +
                                fabs(model->views.items[i].at.z - model->loads.items[k].z));
    way += 2 * aw_or(model->loads.items->radius, 0) -
           4 * model->domain.layers.items[model->domain.layers.count - 1].level +
           4 * aw_or(aw_model_depth(model), 0);
    double points = loss < least_loss ? EXTRAPOLATED_FROM : 1;
    return (aw_window){.frequencies = points * hertz->count,
                       .points = points,
                       .share = points > 1 ? 0.4 * pow(model->integration.accuracy, 1 / points) : 0,
                       .rate = slowest / way,
                       .values = hertz->items};
}

double complex aw_window_s(const aw_window *window, int index)
{
    if (!window->values)
        return CMPLX(window->sigma, index * window->step);
    if (window->speed > 0)
        return CMPLX(0, window->speed * window->values[index]);
    double omega = 2 * M_PI * window->values[index / (int)window->points];
    return CMPLX((1 + index % (int)window->points) * window->share * fmin(omega, window->rate),
                 omega);
}

double aw_window_filter(const aw_window *window, int index)
{
    return erfc((index * window->step - window->cutoff) / window->width) / 2;
}

bool aw_windows_are_same(const aw_window *a, const aw_window *b)
{
    bool same = a->frequencies == b->frequencies && a->samples == b->samples &&
                a->cutoff == b->cutoff && a->width == b->width && a->period == b->period &&
                a->sigma == b->sigma;
    for (int j = 0; same && a->points > 0 && j < (int)a->frequencies; j++)
        same = aw_window_s(a, j) == aw_window_s(b, j);
    return same;
}

aw_window aw_window_of(const aw_model *model)
{
    /* A shorter period has fewer frequencies, but its σ magnifies the errors of the last rows more.
     */
    static const double periods = 1.5;
    /* The filter rings for a time that goes as one over its width, and that must end within the
     * part of the period that is not used. It starts to act about so many widths below its cut-off.
     */
    static const double least_share = 0.04, margin = 1.2;
    if (model->analysis == AW_HARMONIC)
        return harmonic_window(model);
    if (!aw_is_timed(model))
        return (aw_window){.frequencies = 1, .speed = aw_or(model->speed, 0)};
    double duration = model->time.duration, folds = -log(model->integration.wrap_around),
           band = 2 * M_PI * model->time.max_frequency;
    aw_window w = {
        .samples = smooth_length((periods * duration + lead_of(model)) / model->output.interval)};
    w.period = w.samples * model->output.interval;
    w.sigma = folds / w.period;
    w.step = 2 * M_PI / w.period;
    w.width = fmax(2 * sqrt(folds) / (w.period - duration - lead_of(model)), least_share * band);
    w.cutoff = band + margin * w.width;
    w.frequencies = ceil((w.cutoff + 0.9 * sqrt(folds) * w.width) / w.step);
    return w;
}

/* Adds the points of one short piece of a signal, a lane each, to every frequency. */
AW_WIDEST static void add_piece(const aw_window *window, const double *times, const double *values,
                                aw_lanes (*sums)[2])
{
    aw_lanes re, im = {0}, cosine, sine;
    for (int q = 0; q < AW_LANES; q++) {
        re[q] = values[q] * exp(-window->sigma * times[q]);
        cosine[q] = cos(window->step * times[q]);
        sine[q] = -sin(window->step * times[q]);
    }
    for (int j = 0; j < (int)window->frequencies; j++) {
        sums[j][0] += re;
        sums[j][1] += im;
        aw_lanes next = re * cosine - im * sine;
        im = re * sine + im * cosine;
        re = next;
    }
}

/* What follows the run's end cannot matter, so it fades out before the period ends. */
aw_status aw_window_transform(aw_pool *pool, const aw_window *window, const aw_model *model,
                              const aw_signal *signal, double complex **out, aw_error *error)
{
    static const double most_radians = 1.5; /* in a piece, at the highest frequency */
    AW_SCRATCH(scratch);
    int count = (int)window->frequencies;
    aw_lanes(*sums)[2] = NULL;
    AW_NEW(pool, *out, count);
    for (int j = 0; j < count; j++)
        (*out)[j] = !signal;
    if (!signal)
        return AW_OK;
    AW_NEW(&scratch, sums, count);
    double spare = window->period - lead_of(model) - model->time.duration, start = 0, end = 0;
    double fading = model->time.duration + spare / 2, points[AW_LANES], weights[AW_LANES];
    for (int q = 0; q < AW_LANES; q++)
        points[q] = aw_gauss_point(AW_LANES, q, &weights[q]);
    aw_signal_span(signal, &start, &end);
    end = fmin(end, fading + spare / 2);
    while (start < end) {
        double next = fmin(fmin(aw_signal_piece_end(signal, start), end),
                           start + most_radians / (count * window->step)),
               half = (next - start) / 2, times[AW_LANES], values[AW_LANES];
        for (int q = 0; q < AW_LANES; q++) {
            times[q] = start + half * (1 + points[q]);
            values[q] = half * weights[q] * aw_signal_at(signal, times[q]) *
                        (times[q] > fading ? pow(cos(M_PI * (times[q] - fading) / spare), 2) : 1);
        }
        add_piece(window, times, values, sums);
        start = next;
    }
    for (int j = 0; j < count; j++) {
        for (int q = 0; q < AW_LANES; q++)
            (*out)[j] += CMPLX(sums[j][0][q], sums[j][1][q]);
        (*out)[j] *= aw_window_filter(window, j);
    }
    return AW_OK;
}

struct aw_synthesis {
    int frequencies, samples, rows, points;
    fftw_plan plan; /* or NULL, in a case without time */
    double complex *bins;
    double *period, *growth;
};

aw_status aw_synthesis_create(aw_pool *pool, const aw_window *window, int rows, aw_synthesis **out,
                              aw_error *error)
{
    aw_synthesis *s = NULL;
    AW_NEW(pool, s, 1);
    *out = s;
    *s = (aw_synthesis){(int)window->frequencies, (int)window->samples, rows, (int)window->points};
    if (!s->samples)
        return AW_OK;
    AW_NEW(pool, s->bins, s->samples / 2 + 1);
    AW_NEW(pool, s->period, s->samples);
    AW_NEW(pool, s->growth, rows);
    for (int row = 0; row < rows; row++)
        s->growth[row] = exp(window->sigma * window->period * row / s->samples) / window->period;
    s->plan = fftw_plan_dft_c2r_1d(s->samples, s->bins, s->period, FFTW_ESTIMATE);
    return aw_fourier_own(pool, s->plan, error);
}

/* The rows are samples, so frequencies above their Nyquist limit fold back. */
void aw_synthesise(const aw_synthesis *s, const double complex *spectrum, size_t stride,
                   double *history)
{
    static const double weights[EXTRAPOLATED_FROM] = {4, -6, 4, -1};
    if (!s->plan)
        *history = creal(*spectrum);
    for (int row = 0; row < s->rows && s->points; row++) {
        double complex sum = 0;
        for (int j = 0; j < s->points; j++)
            sum += (s->points > 1 ? weights[j] : 1) * spectrum[(row * s->points + j) * stride];
        history[row] = creal(sum);
        history[s->rows + row] = cimag(sum);
    }
    if (!s->plan)
        return;
    memset(s->bins, 0, (size_t)(s->samples / 2 + 1) * sizeof *s->bins);
    s->bins[0] = creal(*spectrum);
    for (int j = 1; j < s->frequencies; j++) {
        int bin = j % s->samples, mirrored = (s->samples - bin) % s->samples;
        if (2 * bin <= s->samples)
            s->bins[bin] += spectrum[j * stride];
        if (2 * mirrored <= s->samples)
            s->bins[mirrored] += conj(spectrum[j * stride]);
    }
    fftw_execute(s->plan);
    for (int row = 0; row < s->rows; row++)
        history[row] = s->period[row] * s->growth[row];
}
