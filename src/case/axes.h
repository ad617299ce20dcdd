/* In flat layers a load at any x and y is the same problem about its own axis. */
#ifndef AW_CASE_AXES_H
#define AW_CASE_AXES_H

#include "case/model.h"

/* Gives the loads their places and groups, each group a Fourier mode of order 0,
 * and the stations their views. */
aw_status aw_axes_settle(aw_model *model, aw_error *error);

bool aw_signals_are_same(const aw_signal *a, const aw_signal *b);

/* The part of that which must be done again when the stations are another list. */
aw_status aw_axes_view(aw_model *model, aw_error *error);

#endif
