#include "study/fit_ranges.h"

#include <complex.h>
#include <fftw3.h>
#include <float.h>
#include <math.h>
#include <string.h>

/* The columns of a vector of residuals, padded to twice their length and transformed. */
static aw_status transform(aw_pool *pool, const aw_fit_data *data, const double *values,
                           double complex **out, aw_error *error)
{
    int length = 2 * data->rows, columns = data->names.count;
    AW_NEW(pool, *out, (size_t)length * columns);
    fftw_plan plan = fftw_plan_many_dft(1, &length, columns, *out, NULL, 1, length, *out, NULL, 1,
                                        length, FFTW_FORWARD, FFTW_ESTIMATE | FFTW_UNALIGNED);
    if (!plan)
        return AW_OUT_OF_MEMORY;
    for (int i = 0; i < data->size; i++)
        (*out)[i / data->rows * length + i % data->rows] = values[i];
    fftw_execute(plan);
    fftw_destroy_plan(plan);
    return AW_OK;
}

static double power(double complex x)
{
    return creal(x) * creal(x) + cimag(x) * cimag(x);
}

/* How many times fewer the columns count for, as their residuals move together. Smooth columns of
 * so many independent samples are somewhat alike by chance, and that is taken off. */
static double redundancy_of(const aw_search *s, const aw_fit_data *data, const double *sizes,
                            double samples)
{
    int rows = data->rows, columns = data->names.count;
    double alike = 0;
    if (columns == 1 || samples <= 1)
        return 1;
    for (int a = 0; a < columns; a++)
        for (int b = 0; b < a; b++) {
            double product = 0;
            for (int row = 0; row < rows; row++)
                product += s->residuals[a * rows + row] * s->residuals[b * rows + row] / rows;
            alike += 2 * pow(product / sqrt(sizes[a]) / sqrt(sizes[b]), 2) / columns;
        }
    return 1 + fmax((samples * alike - (columns - 1)) / (samples - 1), 0);
}

/* The variance of the sum of `influence` times noise that is like the residuals: each column with
 * its own size, and all with one spectrum. A smooth residual has few independent samples where the
 * influence lies; *freedom counts those that the fit has not used up. What the columns share, a
 * fit mostly absorbs, so the little of it that is left widens the range. */
static aw_status variance_of(const aw_search *s, const aw_fit_data *data, const double *influence,
                             double *variance, double *freedom, aw_error *error)
{
    AW_SCRATCH(scratch);
    int rows = data->rows, length = 2 * rows, columns = data->names.count;
    double complex *noise = NULL, *felt = NULL;
    double *sizes = NULL, apart = 0, together = 0, squares = DBL_MIN, level = 0, peaked = DBL_MIN;
    AW_TRY(transform(&scratch, data, s->residuals, &noise, error));
    AW_TRY(transform(&scratch, data, influence, &felt, error));
    AW_NEW(&scratch, sizes, columns);
    for (int c = 0; c < columns; c++)
        sizes[c] = aw_sum_of_squares(s->residuals + c * rows, rows) / rows + DBL_MIN;
    for (int f = 0; f < length; f++) {
        double spectrum = 0, weight = 0;
        double complex shared = 0;
        for (int c = 0; c < columns; c++) {
            spectrum += power(noise[c * length + f]) / (sizes[c] * rows * columns);
            weight += sizes[c] * power(felt[c * length + f]) / length;
            shared += conj(felt[c * length + f]) * noise[c * length + f];
        }
        level += spectrum;
        peaked += spectrum * spectrum;
        apart += spectrum * weight;
        squares += pow(spectrum * weight, 2);
        together += power(shared) / ((double)rows * length);
    }
    double redundancy = redundancy_of(s, data, sizes, level * level / peaked / 2);
    double samples = columns / sqrt(redundancy) * fmax(apart * apart / squares / 2, 1);
    *freedom = fmax(samples - s->count, 1);
    *variance = fmax(apart, together) * fmin(redundancy, 3) * samples / fmin(*freedom, samples);
    return AW_OK;
}

/* The least sum of squares with key j at y, starting from where the other keys' linear answer to
 * that puts them. *trial goes on from its last point. */
static aw_status profile_at(aw_search *trial, const aw_key_matrix *inverse, int j, double y,
                            double *sum, aw_error *error)
{
    double move = y - trial->keys[j].y, travel = 0;
    for (int k = 0; k < trial->count; k++) {
        aw_free_key *u = &trial->keys[k];
        u->y =
            k == j
                ? y
                : fmin(fmax(u->y + fmin(fmax(move * inverse->at[k][j] / inverse->at[j][j], -1), 1),
                            u->low),
                       u->high);
    }
    trial->held = &trial->keys[j];
    trial->iterations_left = trial->count > 1 ? 2 : 0;
    aw_status status = aw_search_descend(trial, &travel, error);
    *sum = status == AW_OK ? aw_sum_of_squares(trial->residuals, trial->size) : NAN;
    return status == AW_INTERRUPTED ? status : AW_OK;
}

/* Valleys bend. This finds how far key j must go for the misfit to rise by as much as it would at
 * `reach`, were the model linear. That has a sign. */
static aw_status profile(const aw_search *s, const aw_key_matrix *inverse, int j, double *reach,
                         aw_error *error)
{
    AW_SCRATCH(scratch);
    const aw_free_key *u = &s->keys[j];
    aw_search trial = *s;
    trial.moved = NULL;
    trial.enough = 0.03;
    AW_NEW(&scratch, trial.residuals, s->size);
    AW_NEW(&scratch, trial.jacobian, (size_t)s->size * s->count);
    double wanted = *reach * *reach / inverse->at[j][j],
           least = aw_sum_of_squares(s->residuals, s->size);
    double room = (*reach < 0 ? u->low : u->high) - u->y,
           tried = fabs(*reach) < fabs(room) ? *reach : room;
    for (int k = 0; k < 3; k++) {
        double sum = NAN;
        AW_TRY(profile_at(&trial, inverse, j, u->y + tried, &sum, error));
        double factor = fmin(sqrt(wanted / fmax(sum - least, DBL_MIN)), 2.5);
        /* Two iterations may not reach the valley's floor, so a rise only proves so much. */
        if (isnan(sum) || factor < 1.15 || tried == room) {
            *reach = isnan(sum) ? tried : k || factor > 1 ? tried * fmax(factor, 0.7) : *reach;
            return AW_OK;
        }
        *reach = tried = fabs(tried * factor) < fabs(room) ? tried * factor : room;
    }
    return AW_OK;
}

aw_status aw_fit_ranges(const aw_search *search, const aw_fit_data *data, double model_error,
                        aw_fit_range *out, aw_error *error)
{
    AW_SCRATCH(scratch);
    aw_key_matrix inverse;
    double *influence = NULL, size = 0;
    aw_normal_inverse(search, &inverse);
    AW_NEW(&scratch, influence, data->size);
    for (int i = 0; i < data->size; i++)
        size += pow(data->weights[i / data->rows] * data->values[i], 2);
    for (int j = 0; j < search->count; j++) {
        const aw_free_key *u = &search->keys[j];
        memset(influence, 0, (size_t)data->size * sizeof *influence);
        for (int k = 0; k < search->count; k++)
            for (int i = 0; i < data->size; i++)
                influence[i] += inverse.at[j][k] * search->jacobian[(size_t)k * data->size + i];
        double variance = 0, freedom = 1;
        AW_TRY(variance_of(search, data, influence, &variance, &freedom, error));
        /* The fit absorbs some of the solve's own error, of which the estimate is some ten times
         * what lies along one key. */
        variance += inverse.at[j][j] * size * pow(0.1 * model_error, 2);
        double half = aw_student(freedom) * sqrt(variance), reach[2] = {-half, half};
        if (half > (u->logarithmic ? 0.15 : 0.05))
            for (int side = 0; side < 2; side++)
                if (fabs((side ? u->high : u->low) - u->y) > 0.01)
                    AW_TRY(profile(search, &inverse, j, &reach[side], error));
        out[j] = (aw_fit_range){sqrt(variance), fmax(u->y + reach[0], u->low),
                                fmin(u->y + reach[1], u->high)};
        out[j].determined = out[j].low > u->low + 1e-9 && out[j].high < u->high - 1e-9 &&
                            out[j].high - out[j].low < (u->logarithmic ? log(2) : 0.25);
    }
    return AW_OK;
}
