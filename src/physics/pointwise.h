/* What the pointwise kernels of solids and fluids share. */
#ifndef AW_PHYSICS_POINTWISE_H
#define AW_PHYSICS_POINTWISE_H

#include "physics/kinematics.h"
#include "physics/stretch.h"

/* Going in, a field's value and gradient. Coming out, what multiplies a test function's. */
typedef struct {
    aw_lanes value, dr, dz;
} aw_value_gradient;

static inline aw_recurrence aw_relaxation_stepped(double pole, const aw_newmark *scheme)
{
    return aw_filter_stepped((aw_filter){1, -pole, pole}, scheme);
}

/* A medium, stepped. Each term's history is that of the filter s/(s + pole). */
typedef struct {
    const aw_medium *medium;
    const aw_newmark *scheme;
    double gain_p, gain_s;
    aw_recurrence *terms;
} aw_law;

/* The stretch at a point, stepped. */
typedef struct {
    aw_lane_filter r, z, radius;
    aw_lane_filter over_r, over_z, over_radius;
    aw_lanes a, b, c, weight[3], keep[3], damp[3]; /* of aw_inertia */
} aw_stretch_filters;

aw_status aw_law_create(aw_pool *pool, const aw_medium *medium, const aw_newmark *scheme,
                        aw_law *out, aw_error *error);
void aw_stretch_filters_set(aw_stretch_filters *filters, int lane, aw_stretch stretch,
                            bool axisymmetric, const aw_newmark *scheme);

/* Everything that a kernel knows of its point. */
typedef struct {
    aw_lanes radius, hoop; /* r and 1/r; 1 and 0 in plane strain */
    aw_lanes blend;        /* in a graded medium, the share of its lower end */
    aw_lanes predicted_u[AW_COMPONENTS],
        predicted_v[AW_COMPONENTS]; /* of the step after the new solution */
    aw_lanes carried[AW_TENSOR];    /* out: see aw_local_state */
    double order;                   /* azimuthal */
    const aw_law *law;
    const aw_stretch_filters *filters; /* NULL outside the PML */
    aw_lanes *history;                 /* the cursor of aw_lane_filter_apply() */
} aw_quadrature_point;

/* s²x. The predictors are the nodal ones, interpolated: a Newmark chain kept at the point alone
 * would be unstable for β < γ/2. */
AW_INLINE aw_lanes aw_plain_inertia(aw_quadrature_point *point, int component, aw_lanes x,
                                    aw_pass pass)
{
    double to_a = point->law->scheme->to_a;
    if (pass == AW_GAIN)
        return to_a * x;
    aw_lanes *predicted = point->history++, acceleration = to_a * (x - *predicted);
    if (pass == AW_ADVANCE)
        *predicted = point->predicted_u[component];
    return acceleration;
}

/* s² ε_r ε_z r̃ x. The first filter gains the extended Newmark increment of ∫x dt. */
AW_INLINE aw_lanes aw_stretched_inertia(aw_quadrature_point *point, int component, aw_lanes x,
                                        aw_pass pass)
{
    const aw_newmark *scheme = point->law->scheme;
    const aw_stretch_filters *t = point->filters;
    aw_lanes none[4] = {0}, a = aw_plain_inertia(point, component, x, pass);
    aw_lanes *h = pass == AW_GAIN ? none : point->history;
    double implicit = scheme->gamma * scheme->step, explicit = scheme->step - implicit;
    aw_lanes v = h[0] + implicit * a;
    aw_lanes first = (h[1] + aw_newmark_to_integral(scheme) * a) * t->damp[0];
    aw_lanes second = (h[2] + implicit * first) * t->damp[1];
    aw_lanes third = (h[3] + implicit * second) * t->damp[2];
    if (pass == AW_ADVANCE) {
        h[0] = point->predicted_v[component];
        h[1] = t->keep[0] * first + AW_PREDICT_INCREMENT(scheme, x, v, a);
        h[2] = t->keep[1] * second + explicit * first;
        h[3] = t->keep[2] * third + explicit * second;
    }
    if (pass != AW_GAIN)
        point->history += 4;
    return t->a * a + t->b * v + t->c * x + t->weight[0] * first + t->weight[1] * second +
           t->weight[2] * third;
}

#define AW_FILTER(name, x) aw_lane_filter_apply(&point->filters->name, x, &point->history, pass)

#endif
