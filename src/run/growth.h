/* Watches a run's energy, in the scheme's own time, for growth that the loads did not pay for. */
#ifndef AW_RUN_GROWTH_H
#define AW_RUN_GROWTH_H

#include "output/recorder.h"

typedef struct {
    double peak, last;
    double trough; /* the least since the loads last did much work */
    double work_at_trough;
} aw_growth;

/* Collective. Fails, naming the likely cause, if the energy is not finite or has passed twice the
 * largest work so far. */
aw_status aw_growth_check(aw_growth *growth, const aw_recorder *recorder, aw_error *error);

/* Whether the energy rose again at the end, to where it could show at the receivers. */
bool aw_growth_began(const aw_growth *growth, double tolerance);

#endif
