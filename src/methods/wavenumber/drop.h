/* The force of a mass that falls on a spring on a plate, and leaves it at the rebound. */
#ifndef AW_METHODS_WAVENUMBER_DROP_H
#define AW_METHODS_WAVENUMBER_DROP_H

#include "methods/wavenumber/window.h"

/* Gives it as a record, over the load's expected force. The ground's stiffness at each frequency is
 * at stiffness[frequency·stride]. */
aw_status aw_drop_signal(aw_pool *pool, const aw_window *window, const aw_model *model,
                         const double complex *stiffness, size_t stride, aw_signal *out,
                         aw_error *error);

#endif
