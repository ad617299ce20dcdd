/* The series Σ f_(n+1) e^(-inθ) is the impulses' spectrum over Δt, at Ω = (2/Δt)·tan(θ/2). A time t
 * reaches the N steps only with frequencies below (2/Δt)·√(NΔt/t), so each span of times needs its
 * spectrum only that far. Gaussian gridding (Greengard and Lee, 2004) gives it by fast transforms.
 */
#include "physics/coefficients.h"

#include "base/fourier.h"

#include <complex.h>
#include <fftw3.h>
#include <math.h>

/* The Gaussian is e^(-x²/4τ), in points of a grid that is twice as fine as it need be. */
enum { HALF_TAPS = 10 };
static const double tau = 1.1;

static double gaussian(double x)
{
    return exp(-x * x / (4 * tau));
}

static double gaussian_gain(double turn)
{
    return sqrt(4 * M_PI * tau) * exp(-tau * turn * turn);
}

static int wrapped(int index, int length)
{
    return index < 0 ? index + length : index;
}

static aw_status add_directly(const aw_timeline *timeline, aw_impulses impulses, double *out,
                              aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_laguerre functions;
    AW_TRY(
        aw_laguerre_create(&scratch, impulses.times, impulses.count, timeline, &functions, error));
    double previous = 0;
    for (int n = 0; n <= timeline->steps; n++) {
        double coefficient = 0;
        for (int i = 0; i < impulses.count; i++)
            coefficient += impulses.sizes[i] * (functions.scale[i] * functions.value[i]);
        out[n] += (n % 2 ? -1 : 1) * (coefficient - previous) / timeline->step;
        previous = coefficient;
        aw_laguerre_advance(&functions);
    }
    return AW_OK;
}

typedef struct {
    double middle, spacing; /* of the times */
    int length;
    double complex *bins;
} spectrum;

/* It holds the angular frequencies up to `top`. */
static aw_status create_spectrum(aw_pool *pool, aw_impulses impulses, double top, spectrum *out,
                                 aw_error *error)
{
    double first = impulses.times[0], last = impulses.times[impulses.count - 1];
    *out = (spectrum){(first + last) / 2, M_PI / (2 * top)};
    int half = (int)((last - out->middle) / out->spacing) + HALF_TAPS + 2;
    int length = out->length = aw_fourier_length(4.0 * half);
    AW_NEW(pool, out->bins, length);
    fftw_plan plan = fftw_plan_dft_1d(length, out->bins, out->bins, FFTW_FORWARD, FFTW_ESTIMATE);
    AW_TRY(aw_fourier_own(pool, plan, error));
    for (int i = 0; i < impulses.count; i++) {
        double at = (impulses.times[i] - out->middle) / out->spacing;
        for (int j = (int)ceil(at - HALF_TAPS); j < at + HALF_TAPS; j++)
            out->bins[wrapped(j, length)] += impulses.sizes[i] * gaussian(at - j);
    }
    for (int j = -half; j <= half; j++)
        out->bins[wrapped(j, length)] /= gaussian_gain(2 * M_PI * j / length);
    fftw_execute(plan);
    return AW_OK;
}

static double complex spectrum_at(const spectrum *s, double omega)
{
    double turn = omega * s->spacing, at = turn * s->length / (2 * M_PI);
    double complex sum = 0;
    for (int k = (int)ceil(at - HALF_TAPS); k < at + HALF_TAPS; k++)
        sum += s->bins[wrapped(k, s->length)] * gaussian(at - k);
    return sum * cexp(-I * omega * s->middle) / gaussian_gain(turn);
}

/* The spectrum fades out over the octave above what reaches the steps, and the period holds all
 * that is left. */
static aw_status add_by_transforms(const aw_timeline *timeline, aw_impulses impulses, double *out,
                                   aw_error *error)
{
    static const double steepness = 9; /* leaves 1e-10 at both ends of the octave */
    AW_SCRATCH(scratch);
    double step = timeline->step, first = (impulses.times[0] + timeline->lead) / step,
           last = (impulses.times[impulses.count - 1] + timeline->lead) / step;
    double reach = sqrt(timeline->steps / first); /* as ΩΔt/2 */
    int period = aw_fourier_length(last * (1 + 4 * reach * reach) + timeline->steps);
    spectrum s;
    double complex *series = NULL;
    double *steps = NULL;
    AW_TRY(create_spectrum(&scratch, impulses, 4 * reach / step, &s, error));
    AW_NEW(&scratch, series, period / 2 + 1);
    AW_NEW(&scratch, steps, period);
    fftw_plan plan = fftw_plan_dft_c2r_1d(period, series, steps, FFTW_ESTIMATE);
    AW_TRY(aw_fourier_own(&scratch, plan, error));
    int count = (int)(period * atan(2 * reach) / M_PI);
    for (int k = 0; k <= count; k++) {
        double x = tan(M_PI * k / period), omega = 2 * x / step;
        series[k] = spectrum_at(&s, omega) * cexp(-I * omega * timeline->lead) *
                    erfc(steepness * (x / reach - 1.5)) / 2;
    }
    fftw_execute(plan);
    for (int n = 0; n <= timeline->steps; n++)
        out[n] += steps[n] / (period * step);
    return AW_OK;
}

/* Each span ends at `ratio` times its start. Before `earliest`, the fade would ring back into the
 * steps. A span with few impulses is summed sooner than it is transformed. */
aw_status aw_coefficients_add(const aw_timeline *timeline, aw_impulses impulses, double *out,
                              aw_error *error)
{
    enum { FEW_STEPS = 1000, FEW_IMPULSES = 2000 };
    static const double ratio = 4, least_product = 4e4; /* of the steps and a time in steps */
    double earliest = least_product / timeline->steps * timeline->step;
    while (timeline->steps > FEW_STEPS && impulses.count > FEW_IMPULSES) {
        double start = (impulses.times[impulses.count - 1] + timeline->lead) / ratio;
        if (start < earliest)
            break;
        int end = impulses.count;
        while (impulses.count > 0 && impulses.times[impulses.count - 1] + timeline->lead >= start)
            impulses.count--;
        const aw_impulses span = {impulses.times + impulses.count, impulses.sizes + impulses.count,
                                  end - impulses.count};
        AW_TRY((span.count > FEW_IMPULSES ? add_by_transforms : add_directly)(timeline, span, out,
                                                                              error));
    }
    return add_directly(timeline, impulses, out, error);
}
