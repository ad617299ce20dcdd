#include "study/statistics.h"

#include "base/lapack.h"

#include <math.h>

enum { MOST = AW_MAX_FREE_KEYS };

void aw_normal_inverse(const aw_search *search, aw_key_matrix *out)
{
    int n = search->count, size = search->size, stride = MOST, room = 64 * MOST, info = 0;
    double vectors[MOST][MOST] = {{0}}, values[MOST] = {0}, work[64 * MOST];
    for (int j = 0; j < n; j++)
        for (int k = 0; k < n; k++)
            for (int i = 0; i < size; i++)
                vectors[j][k] +=
                    search->jacobian[(size_t)j * size + i] * search->jacobian[(size_t)k * size + i];
    aw_dsyev("V", "U", &n, vectors[0], &stride, values, work, &room, &info);
    for (int j = 0; j < n; j++)
        for (int k = 0; k < n; k++) {
            out->at[j][k] = info ? INFINITY : 0;
            for (int e = 0; e < n; e++)
                out->at[j][k] += vectors[e][j] * vectors[e][k] /
                                 fmax(values[e], fmax(1e-14 * values[n - 1], 1e-100));
        }
}

/* Cornish and Fisher's series in 1/ν, with a last term that makes it exact at ν = 1. */
double aw_student(double freedom)
{
    double x = 1 / fmax(freedom, 1);
    return 1.96 + x * (2.3723 + x * (2.8225 + x * (2.5558 + x * (1.5896 + x * x * 1.406))));
}

double aw_sum_of_squares(const double *values, int count)
{
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += values[i] * values[i];
    return sum;
}
