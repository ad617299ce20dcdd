/* Where in frequency the receivers' answer is expected to lie. */
#ifndef AW_PLAN_SPECTRUM_H
#define AW_PLAN_SPECTRUM_H

#include "case/model.h"

enum { AW_BINS = 160 };

/* Bins that are even in the logarithm of the angular frequency. Each holds a share of the power. */
typedef struct {
    double omega[AW_BINS];
    double signal[AW_BINS]; /* of the signals themselves */
    double
        response[AW_BINS]; /* weighted as the loads radiate, and as the receivers differentiate */
} aw_spectrum;

aw_status aw_spectrum_expect(const aw_model *model, aw_spectrum *out, aw_error *error);

/* The lowest frequency that has at most `share` of the power above it. */
double aw_spectrum_edge(const aw_spectrum *spectrum, const double *power, double share);

/* The share of the power above `omega`. */
double aw_spectrum_above(const aw_spectrum *spectrum, const double *power, double omega);

/* Adds the power of a history with `count` rows, `interval` apart, at frequencies to `highest`. */
void aw_spectrum_observe(const aw_spectrum *spectrum, const double *history, int count,
                         double interval, double highest, double *power);

/* Scales `power` to a sum of 1, and raises `envelope` to it. False if there is no power. */
bool aw_spectrum_envelop(double *power, double *envelope);

#endif
