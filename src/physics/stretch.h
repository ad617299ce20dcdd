/* The PML's complex stretch of the coordinates, and the inertia that follows from it. */
#ifndef AW_PHYSICS_STRETCH_H
#define AW_PHYSICS_STRETCH_H

#include "physics/filter.h"

typedef struct {
    bool axisymmetric;
    double start[AW_EDGES]; /* the coordinate of each layer's inner edge */
    aw_pml_profile profile[AW_EDGES];
} aw_absorber;

/* ε_r, ε_z and r̃. In plane strain r̃ = 1. */
typedef struct {
    aw_filter r, z, radius;
} aw_stretch;

/* `layers` has bit e set where the point is in the layer of edge e. */
aw_stretch aw_stretch_at(const aw_absorber *absorber, unsigned layers, double r, double z);

/* ε_x, ε_y and ε_z in 3D. `layers` has the profile of each direction's layer, or NULL, and
 * `depths` how far into it the point is. */
void aw_stretch_in(const aw_pml_profile *const layers[3], const double depths[3], aw_filter out[3]);

/* s² ε_r ε_z r̃ = a s² + b s + c + Σ weight[k] / Π_{j ≤ k} (s + pole[j]). */
typedef struct {
    double a, b, c, weight[3], pole[3];
} aw_inertia;

aw_inertia aw_stretch_inertia(aw_stretch stretch);

/* The PML around a regular domain that spans `extent` along r and z. */
aw_absorber aw_absorber_of(const aw_model *model, const aw_range extent[2]);

#endif
