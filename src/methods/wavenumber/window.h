/* From the Laplace domain to time. The response is taken at s = σ + iω, for ω in even steps, which
 * makes it periodic; σ damps what wraps around from one period into the next. A harmonic case is at
 * σ = 0, and a moving one at s = i·speed·q for each wavenumber q along x. */
#ifndef AW_METHODS_WAVENUMBER_WINDOW_H
#define AW_METHODS_WAVENUMBER_WINDOW_H

#include "case/model.h"

#include <complex.h>

/* A static case has one frequency, and zeros. */
typedef struct {
    double period, sigma, step; /* the last is that of ω */
    double cutoff, width;       /* of the filter that ends the band */
    double frequencies;         /* real, because it may be far past every limit */
    double samples;             /* in a period, one for each row */
    /* Ground without loss has poles on the path. Then a harmonic row is extrapolated to σ = 0 from
     * several points, whose σ are multiples of share·min(ω, rate). */
    double points, share, rate;
    double speed;
    const double *values; /* the frequencies in Hz, or the wavenumbers along x; or NULL */
} aw_window;

/* That of a model with its band, its rows and integration.wrap_around. */
aw_window aw_window_of(const aw_model *model);

double complex aw_window_s(const aw_window *window, int index);
double aw_window_filter(const aw_window *window, int index);
bool aw_windows_are_same(const aw_window *a, const aw_window *b);

/* A signal's transform at each frequency, with the filter; without a signal, ones. */
aw_status aw_window_transform(aw_pool *pool, const aw_window *window, const aw_model *model,
                              const aw_signal *signal, double complex **out, aw_error *error);

typedef struct aw_synthesis aw_synthesis;
aw_status aw_synthesis_create(aw_pool *pool, const aw_window *window, int rows, aw_synthesis **out,
                              aw_error *error);

/* One column's rows, from its values at spectrum[frequency·stride]. In a harmonic case the real
 * parts are followed by the imaginary ones. */
void aw_synthesise(const aw_synthesis *synthesis, const double complex *spectrum, size_t stride,
                   double *history);

#endif
