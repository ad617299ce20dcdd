/* What a pavement must bear, and the laws that turn a strain into passes. */
#ifndef AW_STUDY_CRITERIA_H
#define AW_STUDY_CRITERIA_H

#include "base/limits.h"
#include "base/pool.h"

/* N = k1·ε^−k2·(E/unit)^−k3. */
typedef struct {
    const char *name, *material;
    bool fatigue;
    double k1, k2, k3, unit;
    double modulus;  /* E */
    const char *key; /* that E is, where a station may have its own; or NULL */
} aw_damage_law;

typedef struct {
    int count;
    aw_damage_law laws[AW_MAX_CRITERIA];
    double passes, per_year; /* NaN where they are not given */
    struct {
        const char *material; /* or NULL */
        double from, to;
    } thickness;
    struct {
        const char *material; /* or NULL */
        double celsius, slope;
    } temperature;
} aw_criteria;

/* The case must be valid, and its criteria a list. */
aw_status aw_criteria_read(aw_pool *pool, const aw_case *subject, aw_criteria *out,
                           aw_error *error);

/* A strain of 0 does no damage. */
double aw_damage_law_passes(const aw_damage_law *law, double strain, double modulus);

#endif
