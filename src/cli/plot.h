#ifndef AW_CLI_PLOT_H
#define AW_CLI_PLOT_H

#include "cli/arguments.h"

/* Becomes the Python post-processor. It returns only if that cannot start. */
aw_status become_plotter(const arguments *given, aw_error *error);

#endif
