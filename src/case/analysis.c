#include "case/analysis.h"

#include <stddef.h>

const char *const aw_analysis_names[] = {"transient", "static", NULL};

/* A static result's one row is at time 0. */
const aw_analysis aw_analyses[] = {{.first_column = "time", .timed = true, .inertia = true},
                                   {.first_column = "time"}};
