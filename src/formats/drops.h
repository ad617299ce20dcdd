/* The drops of a falling-weight deflectometer, whichever file they are from. */
#ifndef AW_FORMATS_DROPS_H
#define AW_FORMATS_DROPS_H

#include "formats/sheet.h"

typedef struct {
    const char *station;
    int drop, line;
    int width;          /* 2 more than the sensors */
    aw_numbers samples; /* row by row: time, force and the deflections, in SI */
} aw_drop_history;

struct aw_drops {
    aw_pool pool;
    const char *path;
    AW_LIST(aw_drop) list;
    AW_LIST(aw_drop_history) histories;
    bool only_histories; /* whether the peaks were found from those */
    aw_texts warnings;
};

/* A drop of which nothing is known yet. */
aw_drop aw_drop_unknown(void);

/* Gives each drop that has a history the duration of its pulse. */
void aw_drops_time_pulses(aw_drops *drops);

/* Appends the drop, with copies of its sensors' values. `offsets` may be NULL, and is negative
 * for a sensor that is not in front of the plate. */
aw_status aw_drops_add(aw_drops *drops, aw_drop drop, aw_error *error);

/* A cell of a machine's file, which has no marks of thousands; NaN if it is no number. */
double aw_drops_number(const aw_row *row, int column);

/* History `block`, from 1; 0 demands that there is only one. */
aw_status aw_drops_history(const aw_drops *drops, int block, const aw_drop_history **out,
                           aw_error *error);

/* Turns the deflections positive down, which is the way that the first goes under the force. */
void aw_drop_history_orient(aw_drop_history *history);

#endif
