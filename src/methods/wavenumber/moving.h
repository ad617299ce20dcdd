/* Flat layers under disks that have long moved along x, by Fourier's transform along x and y. At
 * the wavenumber −q along x the ground sees s = i·speed·q. So the q take the place of the
 * frequencies, and the integral over the wavenumbers is that along y. */
#ifndef AW_METHODS_WAVENUMBER_MOVING_H
#define AW_METHODS_WAVENUMBER_MOVING_H

#include "methods/wavenumber/panels.h"

/* A kernel of the layers, times a disk's transform and (kx/k)^along · (ky/k)^across · k^power. */
typedef struct {
    int plain, disk, along, across, power;
} aw_moving_kernel;

typedef struct aw_passage {
    double middle, half_length; /* of the loads, along x */
    double nearest, widest;     /* the least clearance, and the largest radius */
    aw_integrals along;         /* each station's furthest oscillation along x */
    int plain_kernels;
    size_t layers_bytes;
    AW_LIST(aw_oscillation) disks;
    AW_LIST(aw_moving_kernel) kernels;
} aw_passage;

extern const aw_ground_kind aw_ground_under_moving_loads;

/* Refuses loads that overtake a wave of ground without loss. */
aw_status aw_passage_poles(const aw_ground *ground, aw_demands demands, aw_poles *out,
                           aw_error *error);

/* The cosine along x that a station has in a row. Its sine is the same but for its order. */
aw_oscillation aw_passage_oscillation(const aw_ground *ground, int station, int row);

#endif
