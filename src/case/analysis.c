#include "case/analysis.h"

#include <stddef.h>

const char *const aw_analysis_names[] = {"transient", "static", "harmonic",
                                         "moving",    "modes",  NULL};

/* A result of one row has it at time 0. */
const aw_analysis aw_analyses[] = {
    [AW_TRANSIENT] = {"time", .timed = true, .inertia = true, .fields = true, 1, AW_IF_TRANSIENT},
    [AW_STATIC] = {"time", .fields = true, 1},
    [AW_HARMONIC] = {"frequency", .inertia = true, .parts = 2, AW_IF_HARMONIC},
    [AW_MOVING] = {"time", .inertia = true, .parts = 1, AW_IF_MOVING},
    [AW_MODES] = {"frequency", .inertia = true, .parts = 1, AW_IF_MODES}};
