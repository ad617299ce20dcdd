/* Fits a Prony series to the size of a complex modulus. */
#ifndef AW_CASE_MASTER_CURVE_H
#define AW_CASE_MASTER_CURVE_H

#include "case/material.h"

typedef struct {
    double omega, modulus;
    double phase; /* NaN if it was not measured */
} aw_curve_point;

typedef AW_LIST(aw_curve_point) aw_curve;

/* Gives the material its `prony`, with no negative term, and its `curve`. */
aw_status aw_curve_fit(aw_pool *pool, const aw_curve *curve, aw_material *m, aw_error *error);

#endif
