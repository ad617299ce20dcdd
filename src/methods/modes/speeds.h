/* aw_phase_speeds(): the curves of many models, with a point in each lane. */
#ifndef AW_METHODS_MODES_SPEEDS_H
#define AW_METHODS_MODES_SPEEDS_H

#include <axiwave/axiwave.h>

aw_status aw_modes_phase_speeds(const aw_elastic_layer *layers, int layer_count,
                                const aw_dispersion_point *points, int count, double *speeds,
                                aw_error *error);

#endif
