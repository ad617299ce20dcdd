/* Ground that guides waves, at one frequency: flat layers, or the rings of a hole. */
#ifndef AW_METHODS_MODES_GUIDE_H
#define AW_METHODS_MODES_GUIDE_H

#include "base/lanes.h"
#include "case/model.h"
#include "physics/moduli.h"

/* In m/s; a faster one is beyond all use. */
#define AW_FASTEST_MODE 1e5

/* A layer or a ring; or, with no thickness, a bond whose stiffness is c44. */
typedef struct {
    double thickness; /* infinite in a half-space */
    double density, c11, c13, c33, c44, c66;
    bool fluid, isotropic;
} aw_lamina;

typedef struct {
    aw_lanes count; /* of the modes at k whose frequency is below ω */
    aw_lanes size;  /* of a determinant that has no poles, and vanishes at a mode */
} aw_tally;

typedef struct {
    void (*count)(const void *ground, const aw_lanes *omega, const aw_lanes *k, aw_tally *out);
    const void *ground;
    double slowest,
        ceiling;  /* the speed of the slowest body wave, and that at which a mode leaks */
    int steps;    /* of a scan along k, at the least */
    double nudge; /* a relative change of k that stands well clear of the rounding */
} aw_guide;

/* What the ground is made for: the moduli are their real parts at `omega`, and `lossy` times their
 * imaginary ones. It is cut into slices or elements for the frequency `cut_for`. */
typedef struct {
    aw_mode_family family;
    double cut_for, omega, lossy;
} aw_recipe;

static inline aw_lamina aw_lamina_of(aw_moduli m, double thickness, bool fluid, bool isotropic,
                                     double lossy)
{
    double complex turn = 1 - I * lossy;
    return (aw_lamina){thickness,
                       m.density,
                       creal(turn * m.c11),
                       creal(turn * m.c13),
                       creal(turn * m.c33),
                       creal(turn * m.c44),
                       creal(turn * m.c66),
                       fluid,
                       isotropic};
}

static inline double aw_lamina_slowest(const aw_lamina *own)
{
    return sqrt((own->fluid ? own->c11 : fmin(own->c44, own->c66)) / own->density);
}

#endif
