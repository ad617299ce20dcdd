/* What is compiled once for each width of vector. */
#ifndef AW_METHODS_WAVENUMBER_KERNELS_TABLE_H
#define AW_METHODS_WAVENUMBER_KERNELS_TABLE_H

#include "methods/wavenumber/radial.h"
#include "methods/wavenumber/slices.h"

/* A panel's wavenumbers rise. aw_ground_kind and aw_ground_search() explain the first four. */
typedef struct aw_wavenumber_kernels {
    void (*layers)(const aw_layers *layers, const aw_panel *panel, const int *extent, void *work,
                   aw_panel_values *out, int stride);
    unsigned (*layers_have_slower)(const aw_layers *layers, int source, const aw_panel *panel,
                                   const int *extent, void *work);
    void (*rings)(const aw_rings *rings, const aw_panel *panel, void *work, aw_panel_values *out,
                  int stride);
    unsigned (*rings_have_slower)(const aw_rings *rings, const aw_panel *panel, void *work);
    void (*oscillate)(const aw_oscillation *oscillation, bool along_line, const aw_panel *panel,
                      aw_panel *out);
    double complex (*weighted_sum)(const aw_panel *weights, const aw_panel_values *values,
                                   int count);
    /* z·K_n′(z)/K_n(z). */
    void (*slope_of_k)(int order, const aw_panel_values *z, aw_panel_values *out);
} aw_wavenumber_kernels;

#endif
