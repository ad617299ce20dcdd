/* The extended Newmark scheme, which advances the chain (∫u dt, u, v, a). */
#ifndef AW_PHYSICS_NEWMARK_H
#define AW_PHYSICS_NEWMARK_H

#include "case/model.h"

typedef struct {
    double step, beta, gamma;
    double old_weight, new_weight; /* of Δt³a, before and after the step, in the integral */
    double to_a, to_v;             /* the gains of the new a and v on the new u */
} aw_newmark;

/* `trapezoidal` takes the integral by the trapezoidal rule, in place of the α formula. */
static inline aw_newmark aw_newmark_make(double step, double alpha, double beta, double gamma,
                                         bool trapezoidal)
{
    return (aw_newmark){.step = step,
                        .beta = beta,
                        .gamma = gamma,
                        .old_weight = trapezoidal ? 0.125 : 1.0 / 6 - alpha,
                        .new_weight = trapezoidal ? 0.125 : alpha,
                        .to_a = 1 / (beta * step * step),
                        .to_v = gamma / (beta * step)};
}

/* A static run is one step without inertia. */
static inline aw_newmark aw_newmark_of(const aw_model *model)
{
    if (aw_is_static(model))
        return (aw_newmark){.step = 1, .beta = 0.25, .gamma = 0.5};
    aw_scheme_weights w = aw_model_weights(model);
    return aw_newmark_make(model->time.step, w.alpha, w.beta, w.gamma,
                           model->time.scheme == AW_TRAPEZOIDAL);
}

/* The predictors: the next step's values if its acceleration were zero. They are macros so that
 * they serve numbers and lanes alike. */
#define AW_PREDICT_U(scheme, u, v, a) \
    ((u) + (scheme)->step * ((v) + (0.5 - (scheme)->beta) * (scheme)->step * (a)))
#define AW_PREDICT_V(scheme, v, a) ((v) + (1 - (scheme)->gamma) * (scheme)->step * (a))
#define AW_PREDICT_INCREMENT(scheme, u, v, a) \
    ((scheme)->step *                         \
     ((u) + (scheme)->step * (0.5 * (v) + (scheme)->old_weight * (scheme)->step * (a))))

/* Moves u, v and a on to the step whose displacement is `next`. */
#define AW_CORRECT(scheme, next, u, v, a)                                               \
    do {                                                                                \
        __typeof__(u) new_a_ = (scheme)->to_a * ((next)-AW_PREDICT_U(scheme, u, v, a)); \
        (v) = AW_PREDICT_V(scheme, v, a) + (scheme)->gamma * (scheme)->step * new_a_;   \
        (a) = new_a_;                                                                   \
        (u) = (next);                                                                   \
    } while (0)

/* What the new acceleration adds to the integral. */
static inline double aw_newmark_to_integral(const aw_newmark *scheme)
{
    return scheme->new_weight * scheme->step * scheme->step * scheme->step;
}

#endif
