/* The rule of integration over the wavenumber. A kernel is interpolated on panels that are as wide
 * as its singularities allow, and each oscillation becomes weights for its values there. */
#ifndef AW_METHODS_WAVENUMBER_PANELS_H
#define AW_METHODS_WAVENUMBER_PANELS_H

#include "methods/wavenumber/ground.h"

/* Up to `last`, no singularity of a kernel is nearer to the real axis than
 * max(nearest, k·slope) + k·loss, nor than `least`. Beyond it there are none near. */
typedef struct {
    double last, nearest, slope, loss, least;
    double length; /* a kernel may itself oscillate, as e^(ik·length) */
} aw_poles;

typedef struct {
    aw_poles poles;
    double folds; /* as in aw_demands */
    int count;
    double *edges;
    aw_panel *panels;
    int *lengths;  /* the panels that each oscillation has weights for */
    double points; /* at which the oscillations must be evaluated, for those */
} aw_rule;

/* Completes a rule that has its poles and folds. It has no panels if it would need over `most`. */
aw_status aw_rule_lay(aw_pool *pool, const aw_integrals *list, int most, aw_rule *rule,
                      aw_error *error);

/* Fills the weights of an oscillation that reaches no further than the list's. Returns how many
 * panels have them. */
int aw_rule_weigh(const aw_rule *rule, const aw_ground *ground, const aw_oscillation *o,
                  aw_panel *out);

#endif
