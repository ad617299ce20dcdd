/* The phases of a line's traces at one frequency, and their stack at a wavenumber. */
#ifndef AW_ARRAYS_BEAM_H
#define AW_ARRAYS_BEAM_H

#include "base/pool.h"

#include <complex.h>

typedef struct {
    const aw_array *line;
    double complex *phases; /* with their weights, which sum to 1 */
    double strength, late;  /* the sum of the amplitudes, and that of the record's end alone */
} aw_beam;

aw_status aw_array_check(const aw_array *line, aw_error *error);
aw_status aw_beam_form(aw_pool *pool, const aw_array *line, double hertz, aw_beam *out,
                       aw_error *error);
double aw_beam_coherence(const aw_beam *beam, double wavenumber);

/* What share of a wave shows at a wavenumber that is `apart` from its own. */
double aw_side_lobe(const aw_array *line, double apart);

/* How far, in steps, the top of the parabola through a value and its two neighbours lies from it.
 */
static inline double aw_vertex(const double *at)
{
    return 0.5 * (at[-1] - at[1]) / (at[-1] - 2 * at[0] + at[1]);
}

/* The number of traces that are still at half their height when the record ends. */
int aw_array_ringing(const aw_array *line);

#endif
