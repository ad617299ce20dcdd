/* The receivers' columns at one frequency. */
#ifndef AW_METHODS_WAVENUMBER_RESPONSE_H
#define AW_METHODS_WAVENUMBER_RESPONSE_H

#include "case/quantity.h"
#include "methods/wavenumber/scheme.h"

/* What one thread works in. */
typedef struct {
    const aw_scheme *scheme;
    const aw_columns *columns;
    const aw_quantity_sum *sums; /* of each column */
    void *ground;
    aw_factors *factors;
    int chunk; /* the panels that `values` holds of each kernel */
    aw_panel_values *values;
    double complex *integrals, (*scales)[AW_SCALES], (*fields)[AW_FIELD];
} aw_responder;

/* The bytes of one. */
double aw_responder_bytes(const aw_scheme *scheme);

aw_status aw_responders_create(aw_pool *pool, const aw_scheme *scheme, const aw_columns *columns,
                               int count, aw_responder **out, aw_error *error);

/* `out` gets the columns, and then a plate's stiffnesses. The band must have its weights, and the
 * scheme its signals. */
void aw_respond(const aw_responder *responder, int band, int frequency, double complex *out);

#endif
