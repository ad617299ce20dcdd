#include "physics/warp.h"

#include "base/lanes.h"
#include "base/lapack.h"
#include "physics/signal.h"
#include <complex.h>

#include <string.h>

static double true_frequency(const aw_timeline *timeline, double omega)
{
    double leap = timeline->step / timeline->substeps;
    return 2 / leap * sin(omega * leap / 2);
}

/* A complex number for each frequency, and the factor that moves each on. */
typedef struct {
    int count;
    double *omega, *real, *imaginary, *cosine, *sine;
} phasors;

static aw_status create_phasors(aw_pool *pool, int count, phasors *out, aw_error *error)
{
    out->count = count;
    double **all[] = {&out->omega, &out->real, &out->imaginary, &out->cosine, &out->sine};
    for (int k = 0; k < AW_COUNT(all); k++)
        AW_NEW(pool, *all[k], count);
    return AW_OK;
}

static void set_turns(const phasors *p, double time)
{
    for (int k = 0; k < p->count; k++)
        sincos(p->omega[k] * time, &p->sine[k], &p->cosine[k]);
}

/* Turns every number on, and adds `value` to it. Returns the sum of the real parts before. */
AW_WIDEST static double turn_all(const phasors *p, double value)
{
    aw_lanes *real = (aw_lanes *)p->real, *imaginary = (aw_lanes *)p->imaginary, sum = {0};
    const aw_lanes *cosine = (const aw_lanes *)p->cosine, *sine = (const aw_lanes *)p->sine;
    for (int k = 0; k < p->count / AW_LANES; k++) {
        aw_lanes before = real[k];
        sum += before;
        real[k] = before * cosine[k] - imaginary[k] * sine[k] + value;
        imaginary[k] = before * sine[k] + imaginary[k] * cosine[k];
    }
    return sum[0] + sum[1] + sum[2] + sum[3];
}

/* The signal's means under a hat about each of some even times, so that no kink is aliased. */
static void take_means(const aw_signal *signal, double held_from, double start, double spacing,
                       int count, double *means)
{
    static const double node[] = {0.1127016653792583, 0.5, 0.8872983346207417};
    static const double weight[] = {5.0 / 18, 8.0 / 18, 5.0 / 18};
    double first = 0, last = 0;
    aw_signal_span(signal, &first, &last);
    for (int k = 0; k + 1 < count; k++) {
        double low = start + k * spacing, high = low + spacing;
        for (double a = fmax(low, first), b; a < high && (a < last || isfinite(held_from)); a = b) {
            b = a < fmin(last, held_from)
                    ? fmin(fmin(high, last),
                           fmax(aw_signal_piece_end(signal, a), a + 1e-9 * spacing))
                    : high;
            for (int q = 0; q < 3; q++) {
                double time = a + (b - a) * node[q], share = (time - low) / spacing;
                double value =
                    (b - a) / spacing * weight[q] * aw_signal_at(signal, fmin(time, held_from));
                means[k] += (1 - share) * value;
                means[k + 1] += share * value;
            }
        }
    }
}

aw_status aw_warp_signal(aw_pool *pool, const aw_timeline *timeline, const aw_signal *signal,
                         double **out, aw_error *error)
{
    AW_SCRATCH(scratch);
    int steps = timeline->steps * timeline->substeps;
    double leap = timeline->step / timeline->substeps, band = timeline->warp.band, tail = 20 / band;
    double top = fmin(3 * band, 2.9 / leap), first = 0, last = 0, spacing = fmin(0.5 / top, leap);
    AW_NEW(pool, *out, steps + 1);
    aw_signal_span(signal, &first, &last);
    /* A record that stops with the run is held at its last value, which causality allows. */
    double held_from = last >= timeline->duration * (1 - 1e-9) && aw_signal_at(signal, last) != 0
                           ? last
                           : INFINITY;
    double horizon = steps * leap / cos(band * leap / 2) + tail - timeline->lead;
    double start = fmax(first, -timeline->lead),
           end = isfinite(held_from) ? horizon : fmin(last, horizon);
    if (start >= end)
        return AW_OK;
    int count = (int)ceil((end - start) / spacing) + 2;
    double *means = NULL;
    AW_NEW(&scratch, means, count);
    take_means(signal, held_from, start, spacing, count, means);

    /* Short waves reach the steps early, so the drive starts before the signal. */
    int from = (int)fmax(((start + timeline->lead) * cos(top * leap / 2) - tail) / leap, 1);
    int to = (int)fmin((end + timeline->lead + tail) / leap, steps);
    double gap = 2 * M_PI / (end + timeline->lead - from * leap + 3 * tail);
    phasors p;
    AW_TRY(create_phasors(&scratch, AW_LANES * (int)(top / gap / AW_LANES + 2), &p, error));
    for (int k = 0; k < p.count; k++)
        p.omega[k] = true_frequency(timeline, k * gap);
    set_turns(&p, -spacing);
    for (int k = count - 1; k >= 0; k--)
        turn_all(&p, means[k]);
    for (int k = 0; k < p.count; k++) {
        double half = p.omega[k] * spacing / 2, hat = k ? pow(sin(half) / half, 2) : 1;
        double fade = erfc(7 * ((k * gap - band) / (top - band) - 0.5)) / 2;
        double complex own =
            (p.real[k] + I * p.imaginary[k]) * (k ? 2 : 1) * fade * spacing * gap /
            (2 * M_PI * hat) *
            cexp(I * (k * gap * from * leap - p.omega[k] * (start + timeline->lead)));
        p.real[k] = creal(own);
        p.imaginary[k] = cimag(own);
        p.omega[k] = k * gap;
    }
    set_turns(&p, leap);
    for (int n = from; n <= to; n++)
        (*out)[n] = turn_all(&p, 0);
    return AW_OK;
}

/* The least squares over Chebyshev's frequencies, with the least weights that come within the
 * noise. */
aw_status aw_warp_create(aw_pool *pool, const aw_timeline *timeline, aw_warp *out, aw_error *error)
{
    AW_SCRATCH(scratch);
    int size = timeline->warp.stencil, rows = 3 * size, wanted = 2 * size, room = 70 * size + 5000,
        info = 0;
    double *matrix = NULL, *work = NULL;
    *out = (aw_warp){*timeline};
    AW_NEW(pool, out->omegas, size);
    AW_NEW(pool, out->fit, (size_t)rows * wanted);
    AW_NEW(&scratch, matrix, (size_t)rows * size);
    AW_NEW(&scratch, work, room);
    for (int q = 0; q < size; q++) {
        out->omegas[q] = timeline->warp.band * cos(M_PI / 2 * (q + 0.5) / size);
        for (int j = 0; j < size; j++)
            sincos(out->omegas[q] * j * timeline->step, &matrix[j * rows + 2 * q + 1],
                   &matrix[j * rows + 2 * q]);
        matrix[q * rows + wanted + q] = timeline->warp.noise;
    }
    for (int k = 0; k < wanted; k++)
        out->fit[k * rows + k] = 1;
    aw_dgels("N", &rows, &size, &wanted, matrix, &rows, out->fit, &rows, work, &room, &info);
    return info ? AW_FAIL("the dispersion correction has no weights; set "
                          "time.dispersion_correction: false")
                : AW_OK;
}

void aw_warp_weights(const aw_warp *warp, double place, int first, double *weights)
{
    const aw_timeline *timeline = &warp->timeline;
    int size = timeline->warp.stencil;
    memset(weights, 0, (size_t)size * sizeof *weights);
    for (int q = 0; q < size; q++) {
        double omega = warp->omegas[q], cosine = 0, sine = 0;
        sincos((true_frequency(timeline, omega) * place - omega * first) * timeline->step, &sine,
               &cosine);
        const double *of_cosine = warp->fit + (size_t)2 * q * 3 * size,
                     *of_sine = of_cosine + 3 * size;
        for (int j = 0; j < size; j++)
            weights[j] += cosine * of_cosine[j] + sine * of_sine[j];
    }
}
