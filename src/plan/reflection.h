/* What a PML reflects once it is cut into elements, from a one-dimensional model of it. */
#ifndef AW_PLAN_REFLECTION_H
#define AW_PLAN_REFLECTION_H

#include "element/basis.h"
#include "plan/plan.h"

#include <complex.h>

/* The waves that meet one edge. */
typedef struct {
    double slow, fast; /* speeds across the edge */
    double gap;        /* from the loads to the edge and back to the receivers */
    double along;      /* the furthest that a wave runs beside the edge meanwhile */
    double cutoff;     /* the least wavenumber along the edge that its ends allow */
    bool tube;         /* whether a fluid guides waves to it, which favours low frequencies */
} aw_exposure;

enum { AW_OCTAVES = 24, AW_WAVE_KINDS = 7 };

typedef struct {
    aw_basis basis;
    double negligible; /* a weight too small to matter */
    int count;
    double complex s[AW_OCTAVES];
    struct {
        double complex decay; /* the wave goes as e^(-decay·x) */
        double weight;
    } waves[AW_WAVE_KINDS][AW_OCTAVES];
} aw_incident_waves;

aw_incident_waves aw_incident_waves_make(const aw_planner *planner, aw_exposure exposure);

/* The worst kind's reflection, averaged over the spectrum. It may stop early past `enough`. */
double aw_reflection(const aw_incident_waves *incident, const aw_pml_profile *profile,
                     double enough);

#endif
