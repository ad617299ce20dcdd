/* From the solution at a point to all that a receiver can record there. */
#ifndef AW_PHYSICS_READING_H
#define AW_PHYSICS_READING_H

#include "case/quantity.h"
#include "physics/kinematics.h"

/* The quantity that each component of a tensor is. */
extern const int aw_stress_quantities[AW_TENSOR], aw_strain_quantities[AW_TENSOR];

/* A field's value and gradient at a point. */
typedef struct {
    double value, dr, dz;
} aw_jet;

/* The solution at a point. */
typedef struct {
    /* [time derivative][component]: the displacement in a solid; in a fluid the potential χ, with
     * p = χ'' and u = -∇χ/ρ. */
    aw_jet field[3][AW_COMPONENTS];

    /* In a medium that relaxes: a solid's stress, or a fluid's compression. */
    double carried[AW_TENSOR];
    double radius; /* 0 on the axis, and infinite in plane strain */
    int order;     /* azimuthal */
} aw_local_state;

/* A field's value over r. On the axis only sums that vanish there are taken over r. */
static inline double aw_jet_over_r(aw_jet jet, double radius)
{
    return radius == 0 ? jet.dr : jet.value / radius;
}

/* Without the mode's pattern around the axis. A fluid's strain is given as its change of volume,
 * shared evenly. */
void aw_quantities_at(const aw_medium *medium, const aw_local_state *state,
                      double out[AW_SOLVED_QUANTITIES]);

/* The same in 3D. The solved r and θ are x and y. */
typedef struct {
    double value[3][3];     /* [time derivative][component]; a fluid's potential is the first */
    double slopes[3][3][3]; /* and then [direction] */
    double carried[AW_TENSOR];
} aw_local_volume;

void aw_quantities_in(const aw_medium *medium, const aw_local_volume *state,
                      double out[AW_SOLVED_QUANTITIES]);

#endif
