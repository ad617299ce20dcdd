/* The signals that are formulas. */
#ifndef AW_PHYSICS_PULSES_H
#define AW_PHYSICS_PULSES_H

#include "physics/signal_kind.h"

/* By their type. That of a record is empty. */
extern const aw_signal_kind aw_pulse_kinds[];

#endif
