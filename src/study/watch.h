/* Watches a run's energy, in the scheme's own time, for growth that the loads did not pay for. */
#ifndef AW_STUDY_WATCH_H
#define AW_STUDY_WATCH_H

#include "output/recorder.h"

typedef struct {
    double peak, last;
    double trough; /* the least since the loads last did much work */
    double work_at_trough;
} aw_watch;

/* Collective. Fails, naming the likely cause, if the energy is not finite or has passed twice the
 * largest work so far. */
aw_status aw_watch_step(aw_watch *watch, const aw_recorder *recorder, aw_error *error);

/* Whether the energy rose again at the end, to where it could show at the receivers. */
bool aw_watch_saw_growth(const aw_watch *watch, double tolerance);

#endif
