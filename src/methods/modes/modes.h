/* What the public API asks of a plan of modes. */
#ifndef AW_METHODS_MODES_MODES_H
#define AW_METHODS_MODES_MODES_H

#include "methods/method.h"

/* As aw_plan_phase_speed(). */
double aw_modes_phase_speed(const aw_plan *plan, const aw_dispersion_point *point, bool *trapped);

#endif
