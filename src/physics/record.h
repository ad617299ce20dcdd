/* A signal that is given as samples. */
#ifndef AW_PHYSICS_RECORD_H
#define AW_PHYSICS_RECORD_H

#include "physics/signal_kind.h"

extern const aw_signal_kind aw_record_kind;

/* The sample of the largest magnitude. */
int aw_record_peak(const aw_signal *record);

#endif
