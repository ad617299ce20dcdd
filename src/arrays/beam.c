#include "arrays/beam.h"

#include "base/geometry.h"

aw_status aw_array_check(const aw_array *line, aw_error *error)
{
    bool sound = line && line->count >= 2 && line->samples >= 2 && line->interval > 0 &&
                 line->start + line->samples * line->interval > 0 && line->distances &&
                 line->values && line->distances[line->count - 1] > line->distances[0];
    for (int j = 1; sound && j < line->count; j++)
        sound = line->distances[j] >= line->distances[j - 1];
    return sound ? AW_OK
                 : AW_REFUSE("this is no array; give two or more traces that reach past time 0, in "
                             "the order of their distances");
}

/* The spectrum of what follows the blow, with its end tapered. An instrument's mean is taken off.
 */
static double complex spectrum_of(const aw_array *line, const double *values, double hertz,
                                  double *late)
{
    int first = (int)fmin(fmax(-line->start / line->interval, 0), line->samples - 1);
    double complex sum = 0, turns = 0, turn = 1, end = 0,
                   step = cexp(-2 * M_PI * I * hertz * line->interval);
    double mean = 0, taper = (line->computed ? 1.0 / 12 : 0.2) * (line->samples - first);
    for (int i = first; i < line->samples; i++) {
        double share = fmin((line->samples - i) / taper, 1),
               weight = share * share * (3 - 2 * share);
        sum += weight * values[i] * turn;
        end += weight * (1 - weight) * values[i] * turn;
        turns += weight * turn;
        mean += values[i] / (line->samples - first);
        turn *= step;
    }
    *late += cabs(end);
    return line->computed ? sum : sum - mean * turns;
}

static double weight_of(const aw_array *line, int j)
{
    return sqrt(line->distances[j + (j + 1 < line->count)] - line->distances[j - (j > 0)]);
}

aw_status aw_beam_form(aw_pool *pool, const aw_array *line, double hertz, aw_beam *out,
                       aw_error *error)
{
    double total = 0;
    *out = (aw_beam){line};
    AW_NEW(pool, out->phases, line->count);
    for (int j = 0; j < line->count; j++)
        total += weight_of(line, j);
    for (int j = 0; j < line->count; j++) {
        double complex own =
            spectrum_of(line, line->values + (size_t)j * line->samples, hertz, &out->late);
        out->strength += cabs(own);
        out->phases[j] = own == 0 ? 0 : own / cabs(own) * weight_of(line, j) / total;
    }
    return AW_OK;
}

/* A wave spreads from the source with the phase of Hankel's function. */
double aw_beam_coherence(const aw_beam *beam, double wavenumber)
{
    double complex sum = 0;
    for (int j = 0; j < beam->line->count; j++) {
        double phase = wavenumber * beam->line->distances[j];
        phase -= beam->line->guided ? 0 : 1 / (8 * phase + 4 / M_PI);
        sum += beam->phases[j] * (cos(phase) + I * sin(phase));
    }
    return cabs(sum);
}

double aw_side_lobe(const aw_array *line, double apart)
{
    double complex sum = 0;
    double total = 0;
    for (int j = 0; j < line->count; j++) {
        sum += weight_of(line, j) * cexp(I * apart * line->distances[j]);
        total += weight_of(line, j);
    }
    return cabs(sum) / total;
}

int aw_array_ringing(const aw_array *line)
{
    int ringing = 0;
    for (int j = 0; j < line->count; j++) {
        const double *values = line->values + (size_t)j * line->samples;
        aw_range whole = {INFINITY, -INFINITY}, late = whole;
        for (int i = 0; i < line->samples; i++) {
            aw_range_include(&whole, values[i]);
            if (i > 0.92 * line->samples)
                aw_range_include(&late, values[i]);
        }
        ringing += line->computed ? fmax(late.high, -late.low) > 0.5 * fmax(whole.high, -whole.low)
                                  : late.high - late.low > 0.5 * (whole.high - whole.low);
    }
    return ringing;
}

aw_status aw_array_image(const aw_array *array, double frequency, const double *slownesses,
                         int count, double *coherence, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_beam beam;
    AW_TRY(aw_array_check(array, error));
    AW_TRY(aw_beam_form(&scratch, array, frequency, &beam, error));
    for (int i = 0; i < count; i++)
        coherence[i] = aw_beam_coherence(&beam, 2 * M_PI * frequency * slownesses[i]);
    return AW_OK;
}
