#include "physics/constant_q.h"

#include "base/lapack.h"

#include <complex.h>
#include <math.h>

enum { MOST_TERMS = 32, SAMPLES = 96 };

aw_constant_q aw_constant_q_of(const aw_material *m)
{
    return (aw_constant_q){aw_or(m->qp, m->q), aw_or(m->qs, aw_or(m->q, m->qp)),
                           2 * M_PI * m->reference_frequency};
}

double complex aw_constant_q_factor(double q, double reference, double complex s)
{
    double exponent = atan(1 / q) / M_PI;
    return pow(cos(M_PI * exponent / 2), 2) * cpow(s / reference, 2 * exponent);
}

/* Fits weights[0] + Σ weights[1 + k]·s/(s + poles[k]) to the law for one Q. Returns the largest
 * error of the complex modulus, relative to its lossy part. */
static double fit_weights(double q, double reference, double low, double high, const double *poles,
                          int count, double *weights)
{
    for (int k = 0; k <= count; k++)
        weights[k] = k == 0;
    if (isinf(q))
        return 0;
    enum { ROWS = 2 * SAMPLES, WORK = 64 * (MOST_TERMS + 1) };
    double matrix[(MOST_TERMS + 1) * ROWS], right[ROWS], work[WORK];
    double complex shapes[SAMPLES][MOST_TERMS + 1];
    for (int i = 0; i < SAMPLES; i++) {
        double complex s = I * low * pow(high / low, (double)i / (SAMPLES - 1));
        double complex law = aw_constant_q_factor(q, reference, s);
        for (int k = 0; k <= count; k++) {
            shapes[i][k] = (k ? s / (s + poles[k - 1]) : 1) / law;
            matrix[k * ROWS + i] = creal(shapes[i][k]);
            matrix[k * ROWS + SAMPLES + i] = cimag(shapes[i][k]);
        }
        right[i] = 1;
        right[SAMPLES + i] = 0;
    }
    int rows = ROWS, columns = count + 1, one = 1, size = WORK, info = 0;
    aw_dgels("N", &rows, &columns, &one, matrix, &rows, right, &rows, work, &size, &info);
    double worst = info ? INFINITY : 0;
    for (int k = 0; k <= count; k++) {
        weights[k] = right[k];
        if (weights[k] < 0) /* it would make energy */
            worst = INFINITY;
    }
    for (int i = 0; i < SAMPLES; i++) {
        double complex ratio = 0;
        for (int k = 0; k <= count; k++)
            ratio += weights[k] * shapes[i][k];
        worst = fmax(worst, cabs(ratio - 1) * hypot(1, q));
    }
    return worst;
}

aw_status aw_medium_fit_q(aw_pool *pool, aw_medium *medium, aw_constant_q law, double low,
                          double high, double goal, bool widely, double *misfit, aw_error *error)
{
    AW_NEW(pool, medium->terms.items, MOST_TERMS);
    *misfit = INFINITY;
    for (int tried = 0; tried < 4 * (MOST_TERMS - 2) && *misfit > goal; tried += widely ? 1 : 4) {
        int count = 3 + tried / 4;
        double reach = 2 << tried % 4, end = tried % 4 ? 3 : 2;
        /* Evenly spaced in the logarithm. The end poles stand for all that lies beyond the band,
         * so they sit further out. */
        double poles[MOST_TERMS] = {0}, p[MOST_TERMS + 1], s[MOST_TERMS + 1];
        double ratio = pow(reach * reach * high / low, 1.0 / (count - 1));
        for (int k = 0; k < count; k++)
            poles[k] = low / reach * pow(ratio, k);
        poles[0] /= end;
        poles[count - 1] *= end;
        double worst = fmax(fit_weights(law.qp, law.reference, low, high, poles, count, p),
                            fit_weights(law.qs, law.reference, low, high, poles, count, s));
        if (worst >= *misfit)
            continue;
        *misfit = worst;
        medium->relaxed_p = p[0];
        medium->relaxed_s = s[0];
        medium->terms.count = count;
        for (int k = 0; k < count; k++)
            medium->terms.items[k] = (aw_relaxation){poles[k], p[k + 1], s[k + 1]};
    }
    return AW_OK;
}
