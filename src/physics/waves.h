/* The plane waves of an elastic medium. */
#ifndef AW_PHYSICS_WAVES_H
#define AW_PHYSICS_WAVES_H

#include "case/material.h"

/* Arrays hold the direction r, then z. */
typedef struct {
    double fastest[2]; /* the fastest that any energy travels along the axis */
    double slowest[2]; /* ω over the largest wavenumber along the axis */
    double rayleigh;   /* of a free surface; a fluid's own speed */

    /* The least multi-axial ratio at which a PML across the axis damps every short wave. It is
     * above zero where some wave's energy and phase cross the layer in opposite directions. */
    double multiaxial[2];
} aw_waves;

aw_waves aw_waves_of(const aw_medium *medium);

#endif
