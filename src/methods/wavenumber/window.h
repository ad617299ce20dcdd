/* From the Laplace domain to time. The response is taken at s = σ + iω, for ω in even steps, which
 * makes it periodic; σ damps what wraps around from one period into the next. */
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
} aw_window;

/* That of a model with its band, its rows and integration.wrap_around. */
aw_window aw_window_of(const aw_model *model);

static inline double complex aw_window_s(const aw_window *window, int index)
{
    return CMPLX(window->sigma, index * window->step);
}

/* A signal's transform at each frequency, with the filter. */
aw_status aw_window_transform(aw_pool *pool, const aw_window *window, const aw_model *model,
                              const aw_signal *signal, double complex **out, aw_error *error);

typedef struct aw_synthesis aw_synthesis;
aw_status aw_synthesis_create(aw_pool *pool, const aw_window *window, int rows, aw_synthesis **out,
                              aw_error *error);

/* One column's rows, from its values at spectrum[frequency·stride]. */
void aw_synthesise(const aw_synthesis *synthesis, const double complex *spectrum, size_t stride,
                   double *history);

#endif
