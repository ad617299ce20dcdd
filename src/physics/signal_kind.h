/* What a type of signal supplies. signal.h says what each function gives. */
#ifndef AW_PHYSICS_SIGNAL_KIND_H
#define AW_PHYSICS_SIGNAL_KIND_H

#include "base/geometry.h"
#include "case/load.h"

typedef struct {
    double (*at)(const aw_signal *, double time);
    aw_range (*span)(const aw_signal *);
    double (*piece_end)(const aw_signal *, double time);
    double (*power)(const aw_signal *, double omega, double duration);
    aw_range (*band)(const aw_signal *, double duration);
    double (*centre)(const aw_signal *, double duration);
    aw_phrase (*text)(const aw_signal *);
    double (*lead)(const aw_signal *); /* NULL if it never starts early */
} aw_signal_kind;

#endif
