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

/* The response's power falls as e^(-ω·fading) on its way to the nearest receiver. */
aw_status aw_spectrum_expect(const aw_model *model, double fading, aw_spectrum *out,
                             aw_error *error);

/* The lowest frequency that has at most `share` of the power above it. */
double aw_spectrum_edge(const aw_spectrum *spectrum, const double *power, double share);

/* The share of the power above `omega`. */
double aw_spectrum_above(const aw_spectrum *spectrum, const double *power, double omega);

#endif
