/* How the steps relate to true time.
 *
 * Uncorrected, step n is the time nΔt. But the trapezoidal scheme solves the exact problem at
 * s = (2/Δt)(1 - 1/z)/(1 + 1/z), and under that map e^(-st) generates the Laguerre functions
 * ℓ_n(y) = e^(-y/2) L_n(y) of y = 4t/Δt. So a corrected run is driven by the load's Laguerre
 * coefficients, and its steps give the response's:
 *
 *     f_(n+1) = (-1)^n / Δt · ∫ f (ℓ_n - ℓ_(n-1)) dt
 *     u(t) = 4 Σ_n ℓ_n(y) c_n,     c_n = Σ_(m ≤ n) (-1)^m u_(m+1)
 *
 * Step 0 is the state of rest in both. Corrected, t counts from `lead` before time 0.
 *
 * An explicit method's step here is several of its own, and warp.h corrects them. */
#ifndef AW_PHYSICS_TIMELINE_H
#define AW_PHYSICS_TIMELINE_H

#include "case/model.h"

typedef struct {
    double step, duration, lead;
    int steps;
    bool corrected;
    int taper_start; /* the sum over n fades out from here to the last step */
    int substeps;    /* of an explicit method, in each step; 1 for the others */
    struct {
        int stencil, ahead; /* the steps that a row is made from, and how many lie after it; or 0 */
        double band, noise; /* the angular frequencies that they hold, and the error allowed */
    } warp;
    bool still; /* a static run's: its one step is time 0, under the whole load */
} aw_timeline;

/* The number of steps that reach `duration`, with angular frequencies up to `band` if corrected.
 * It is real, because it may be far past every limit. */
double aw_timeline_length(double step, double duration, bool corrected, double band);
aw_timeline aw_timeline_make(double step, double duration, double lead, bool corrected,
                             double band);

/* The Laguerre functions of several times, one degree after the other. */
typedef struct {
    int count, degree;
    double *y, *value, *previous;
    double *exponent, *scale; /* ℓ = scale·value, as e^(-y/2) alone would underflow */
} aw_laguerre;

/* Starts at degree 0. */
aw_status aw_laguerre_create(aw_pool *pool, const double *times, int count,
                             const aw_timeline *timeline, aw_laguerre *out, aw_error *error);
void aw_laguerre_advance(aw_laguerre *functions);

/* What multiplies ℓ_n c_n in u(t). */
double aw_timeline_weight(const aw_timeline *timeline, int degree);

/* The highest angular frequency that a planned model's corrected steps follow to the end. */
double aw_timeline_last_band(const aw_model *model);

/* That of a planned model. */
aw_timeline aw_timeline_of(const aw_model *model);

/* The longest step of an explicit method that the correction can take over that duration. */
double aw_timeline_longest_leap(double duration, double band);

#endif
