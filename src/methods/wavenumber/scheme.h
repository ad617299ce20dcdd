/* All that one solve needs: its ground, its frequencies, and a rule for each band of those. */
#ifndef AW_METHODS_WAVENUMBER_SCHEME_H
#define AW_METHODS_WAVENUMBER_SCHEME_H

#include "methods/wavenumber/panels.h"
#include "methods/wavenumber/window.h"

/* Frequencies that share a rule. Lower ones have fewer poles, and so fewer panels. */
typedef struct {
    int first, end;
    aw_rule rule;
    aw_pool pool;       /* of the weights */
    aw_panel **weights; /* of each oscillation; NULL until a solve needs them */
} aw_band;

/* What does not depend on the materials. The plans of a fit's trial runs share one. */
typedef struct {
    aw_pool pool;
    int holders;
    AW_LIST(aw_band) bands;
    bool keeps_weights;       /* whether they are small enough to outlast their band's turn */
    double complex **signals; /* each load's transform; NULL until a solve needs them */
    aw_synthesis *synthesis;
    aw_rule along; /* x, in a moving case */
} aw_quadrature;

typedef struct {
    aw_ground ground;
    aw_window window;
    aw_quadrature *quadrature;
    int **extents;        /* of each band, panel by panel */
    double *seconds;      /* that one frequency of each band is expected to take */
    double weights_bytes; /* of the largest band */
} aw_scheme;

/* Completes a scheme whose ground is located, and which has its window. With `like` it keeps that
 * one's poles, and shares what it can. */
aw_status aw_scheme_make(aw_pool *pool, aw_scheme *scheme, const aw_scheme *like, aw_error *error);

/* The expected seconds of a solve, on one core. */
double aw_scheme_seconds(const aw_scheme *scheme);

#endif
