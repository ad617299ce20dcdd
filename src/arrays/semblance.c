/* Slowness-time coherence, after Kimball and Marzetta (1984). */
#include "arrays/beam.h"

#include <math.h>

enum { TAPS = 8 };

/* Adds the trace, read `shift` samples later through Lanczos's kernel, and its square. */
static void add_moved(const double *values, int samples, double shift, double *stack,
                      double *squares)
{
    int first = (int)floor(shift) - TAPS / 2 + 1;
    double taps[TAPS], sum = 0;
    for (int k = 0; k < TAPS; k++) {
        double x = M_PI * (first + k - shift);
        taps[k] = fabs(x) < 1e-9 ? 1 : sin(x) * sin(2 * x / TAPS) / (2 * x * x / TAPS);
        sum += taps[k];
    }
    for (int i = first < 0 ? -first : 0; i < samples && i + first + TAPS <= samples; i++) {
        double value = 0;
        for (int k = 0; k < TAPS; k++)
            value += taps[k] * values[i + first + k];
        stack[i] += value / sum;
        squares[i] += value * value / (sum * sum);
    }
}

/* The window is Hann's. */
aw_status aw_array_semblance(const aw_array *array, double slowness, double window,
                             double *semblance, double *level, aw_error *error)
{
    AW_SCRATCH(scratch);
    double *stack = NULL, *squares = NULL, *weights = NULL;
    AW_TRY(aw_array_check(array, error));
    if (!(window > 0) || !isfinite(slowness))
        return AW_REFUSE("semblance needs a window above 0, and a finite slowness");
    int n = array->samples, half = (int)fmin(window / array->interval / 2, n);
    AW_NEW(&scratch, stack, n);
    AW_NEW(&scratch, squares, n);
    AW_NEW(&scratch, weights, half + 1);
    for (int k = 0; k <= half; k++)
        weights[k] = pow(cos(M_PI * k * array->interval / window), 2);
    for (int j = 0; j < array->count; j++) {
        double shift = slowness * (array->distances[j] - array->distances[0]) / array->interval;
        if (fabs(shift) < n)
            add_moved(array->values + (size_t)j * n, n, shift, stack, squares);
    }
    for (int i = 0; i < n; i++) {
        double stacked = 0, all = 0, total = 0;
        for (int k = i < half ? -i : -half; k <= half && i + k < n; k++) {
            double weight = weights[k < 0 ? -k : k];
            stacked += weight * stack[i + k] * stack[i + k];
            all += weight * squares[i + k];
            total += weight;
        }
        semblance[i] = all > 0 ? stacked / (array->count * all) : 0;
        level[i] = sqrt(stacked / total) / array->count;
    }
    return AW_OK;
}
