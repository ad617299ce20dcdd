#include "output/unwarp.h"

#include "base/fourier.h"

#include <complex.h>
#include <fftw3.h>
#include <string.h>

/* The window is Barnett's exponential of a semicircle, which at this width leaves 1e-9. */
enum { TAPS = 10 };

typedef struct {
    int first; /* of the bins that it is made from */
    double taps[TAPS];
    double complex factor;
} frequency;

struct aw_unwarp {
    int steps, length, period, rows, count;
    double *weights; /* of the steps */
    frequency *frequencies;
    aw_lanes *padded, *times;
    aw_lanes (*bins)[2], (*folded)[2]; /* real and imaginary parts */
    fftw_plan forward, backward;
};

static double window(double x)
{
    return fabs(x) < 1 ? exp(2.3 * TAPS * (sqrt(1 - x * x) - 1)) : 0;
}

/* The window's transform, at a phase of `turn` from bin to bin. */
static double window_gain(double turn)
{
    double sum = 0;
    for (int k = -2 * TAPS; k <= 2 * TAPS; k++)
        sum += window(k / (2.0 * TAPS)) * cos(turn * k / 4) / 4;
    return sum;
}

static void set_frequencies(aw_unwarp *u, const aw_timeline *timeline, double spacing)
{
    int middle = u->steps / 2;
    for (int k = 0; k < u->count; k++) {
        frequency *f = &u->frequencies[k];
        double omega = k * spacing;
        double turn = 2 * atan(omega * timeline->step / 2), at = turn * u->length / (2 * M_PI);
        f->first = (int)ceil(at - TAPS / 2.0);
        for (int j = 0; j < TAPS; j++)
            f->taps[j] = window((f->first + j - at) / (TAPS / 2.0));
        f->factor = (k ? 1 : 0.5) * spacing / (2 * M_PI) * timeline->step /
                    (0.5 + I * omega * timeline->step / 4) *
                    cexp(I * (omega * timeline->lead - middle * turn));
    }
}

aw_status aw_unwarp_create(aw_pool *pool, const aw_timeline *timeline, double band, double interval,
                           int rows, aw_unwarp **out, aw_error *error)
{
    aw_unwarp *u = NULL;
    AW_NEW(pool, u, 1);
    *out = u;
    int steps = timeline->steps, middle = steps / 2;
    *u = (aw_unwarp){
        steps, aw_fourier_length(2.0 * steps + 8 * TAPS),
        aw_fourier_length(fmax((steps + 10 * cbrt(steps)) * timeline->step / interval, rows)),
        rows};
    /* The steps hold up to ΩΔt = 2 to the end, and four times as much early on. */
    double spacing = 2 * M_PI / (u->period * interval);
    u->count = (int)ceil(fmax(8 / timeline->step, 3 * band) / spacing);
    AW_NEW(pool, u->weights, steps);
    AW_NEW(pool, u->frequencies, u->count);
    AW_NEW(pool, u->padded, u->length);
    AW_NEW(pool, u->bins, u->length / 2 + 1 + 2 * TAPS);
    AW_NEW(pool, u->folded, u->period / 2 + 1);
    AW_NEW(pool, u->times, u->period);
    u->bins += TAPS;
    for (int n = 0; n < steps; n++)
        u->weights[n] = (n % 2 ? -0.25 : 0.25) * aw_timeline_weight(timeline, n) /
                        window_gain(2 * M_PI * (n - middle) / u->length);
    set_frequencies(u, timeline, spacing);
    const fftw_iodim lanes = {AW_LANES, 1, 1};
    u->forward = fftw_plan_guru_split_dft_r2c(
        1, &(fftw_iodim){u->length, AW_LANES, 2 * AW_LANES}, 1, &lanes, (double *)u->padded,
        (double *)&u->bins[0][0], (double *)&u->bins[0][1], FFTW_ESTIMATE);
    AW_TRY(aw_fourier_own(pool, u->forward, error));
    u->backward = fftw_plan_guru_split_dft_c2r(
        1, &(fftw_iodim){u->period, 2 * AW_LANES, AW_LANES}, 1, &lanes, (double *)&u->folded[0][0],
        (double *)&u->folded[0][1], (double *)u->times, FFTW_ESTIMATE);
    return aw_fourier_own(pool, u->backward, error);
}

void aw_unwarp_differentiate(const aw_timeline *timeline, aw_lanes *sums, size_t stride)
{
    aw_lanes before = {0};
    for (int n = 0; n < timeline->steps; n++) {
        aw_lanes own = sums[n * stride];
        sums[n * stride] = 4 / timeline->step * (own / 2 + before);
        before += own;
    }
}

AW_WIDEST void aw_unwarp_apply(aw_unwarp *u, const aw_lanes *sums, size_t stride, aw_lanes *rows,
                               size_t row_stride)
{
    for (int n = 0, middle = u->steps / 2; n < u->steps; n++)
        u->padded[n < middle ? u->length + n - middle : n - middle] =
            u->weights[n] * sums[n * stride];
    fftw_execute(u->forward);
    for (int j = 1, last = u->length / 2; j <= TAPS; j++) {
        u->bins[last + j][0] = u->bins[last - j][0];
        u->bins[last + j][1] = -u->bins[last - j][1];
        u->bins[-j][0] = u->bins[j][0];
        u->bins[-j][1] = -u->bins[j][1];
    }
    memset(u->folded, 0, ((size_t)u->period / 2 + 1) * sizeof *u->folded);
    for (int k = 0, bin = 0; k < u->count; k++, bin = bin + 1 < u->period ? bin + 1 : 0) {
        const frequency *f = &u->frequencies[k];
        aw_lanes real = {0}, imaginary = {0};
        for (int j = 0; j < TAPS; j++) {
            real += f->taps[j] * u->bins[f->first + j][0];
            imaginary += f->taps[j] * u->bins[f->first + j][1];
        }
        /* Frequencies above half the rows' rate fold onto those that look the same at the rows. */
        bool mirrored = 2 * bin > u->period, own_mirror = bin == 0 || 2 * bin == u->period;
        aw_lanes *into = u->folded[mirrored ? u->period - bin : bin];
        into[0] +=
            (own_mirror ? 2.0 : 1.0) * (creal(f->factor) * real - cimag(f->factor) * imaginary);
        into[1] +=
            (mirrored ? -1.0 : 1.0) * (creal(f->factor) * imaginary + cimag(f->factor) * real);
    }
    fftw_execute(u->backward);
    for (int row = 0; row < u->rows; row++)
        rows[row * row_stride] = u->times[row];
}
