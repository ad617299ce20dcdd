/* The dispersion correction of leapfrog.
 *
 * At the angular frequency ω leapfrog solves the exact problem at Ω = (2/Δt) sin(ωΔt/2). So it is
 * driven by the load's spectrum at Ω, and a row at the true time t is the sum of a few steps that
 * turns e^(iωτ) into e^(iΩt) throughout the band. Both times count from the timeline's lead. */
#ifndef AW_PHYSICS_WARP_H
#define AW_PHYSICS_WARP_H

#include "physics/timeline.h"

/* One value for each substep, from 0. What lies far beyond the band is left out. */
aw_status aw_warp_signal(aw_pool *pool, const aw_timeline *timeline, const aw_signal *signal,
                         double **out, aw_error *error);

typedef struct {
    aw_timeline timeline;
    double *omegas; /* as many as the stencil has steps */
    double *fit;    /* from the wanted cosines and sines at those, to the weights */
} aw_warp;

aw_status aw_warp_create(aw_pool *pool, const aw_timeline *timeline, aw_warp *out, aw_error *error);

/* The weights of the stencil's steps from `first` on, for the row that lies at the step `place`. */
void aw_warp_weights(const aw_warp *warp, double place, int first, double *weights);

#endif
