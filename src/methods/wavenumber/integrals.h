/* What the receivers record, as a sum of integrals over the wavenumber k. Each integrand is a
 * kernel, which is the ground's response and is smooth, times an oscillating factor, which is the
 * same at every frequency. */
#ifndef AW_METHODS_WAVENUMBER_INTEGRALS_H
#define AW_METHODS_WAVENUMBER_INTEGRALS_H

#include "case/columns.h"
#include "physics/kinematics.h"

/* How a load is spread over its radius a, as a function of x = ka. */
typedef enum {
    AW_CONCENTRATED, /* 1 */
    AW_OVER_STRIP,   /* sin x / x */
    AW_UNIFORM,      /* 2 J₁(x) / x */
    AW_TWISTING,     /* 8 J₂(x) / x² */
    AW_ON_RING,      /* J_n(x) */
    AW_UNDER_PLATE,  /* the spherical j_n(x), of a pressure that has the rim's singularity */
    AW_PLATE_PAIR    /* j_n(x)·j_order(x), which leaves no room for a J_order */
} aw_spread;

/* k^power · spread(k·radius) · J_order(k·offset). Along a line, the orders 0 and 1 are the cosine
 * and the sine. It is compared as bytes, so it has no padding. */
typedef struct {
    double offset, radius;
    double clearance; /* from the receiver to the load's nearest edge, which sets the cut-off */
    int order, power, spread, spread_order;
} aw_oscillation;

typedef struct {
    int kernel, oscillation;
} aw_integral;

/* A station's field is its displacement along r, z and θ, and then a tensor. That is its strain,
 * but where the ground says so the components along z are stresses. In a fluid it is σzz alone. */
enum { AW_FIELD_TENSOR = AW_COMPONENTS, AW_FIELD = AW_COMPONENTS + AW_TENSOR };

/* What multiplies a load's strength, of the medium that holds it. */
typedef enum {
    AW_TIMES_ONE,
    AW_OVER_C44,
    AW_OVER_C33,
    AW_C13_OVER_C33,
    AW_OVER_INERTIA, /* 1/ρs² */
    AW_TIMES_S2,
    AW_TIMES_I,
    AW_PLATE_TERM, /* and on: the amplitudes of a plate's pressures */
    AW_MOST_PLATE_TERMS = 32,
    AW_SCALES = AW_PLATE_TERM + AW_MOST_PLATE_TERMS
} aw_scale;

/* Adds factor · scale · signal · integral to a component of a station's field. */
typedef struct {
    int integral, load, scale, station, component;
    double factor;
} aw_summand;

typedef struct {
    bool along_line; /* whether the transform is Fourier's, and not Hankel's */
    int kernels;
    AW_LIST(aw_oscillation) oscillations;
    AW_LIST(aw_integral) integrals;
    AW_LIST(aw_summand) summands;
} aw_integrals;

/* The place of an integral in the list, to which it is added unless it was of late. */
aw_status aw_integrals_find(aw_pool *pool, aw_integrals *list, int kernel,
                            const aw_oscillation *oscillation, int *out, aw_error *error);

/* `summand` lacks its integral. One with no factor is left out. */
aw_status aw_integrals_add(aw_pool *pool, aw_integrals *list, int kernel,
                           const aw_oscillation *oscillation, aw_summand summand, aw_error *error);

/* Sets a bit in needs[station] for each component of the field that its columns need. The field's r
 * points along the station's azimuth if `turned`, and otherwise along x. */
void aw_integrals_needed(const aw_model *model, const aw_columns *columns, const int *materials,
                         bool turned, unsigned *needs);

/* Whether any of those is a stress or a strain. */
static inline bool aw_needs_gradient(unsigned needs)
{
    return needs >> AW_FIELD_TENSOR;
}

#endif
