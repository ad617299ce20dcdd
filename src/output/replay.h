/* The energy at every row of a corrected run, from the fields of all its steps. */
#ifndef AW_OUTPUT_REPLAY_H
#define AW_OUTPUT_REPLAY_H

#include "output/result.h"
#include "solve/stepper.h"

typedef struct {
    const aw_solver *solver;
    const double *sums; /* c_n of the carried values and u, step by step */
    aw_result *result;
    const aw_options *options; /* whose progress may cancel it */
} aw_replay;

/* Fills this process's share of the kinetic and the strain energy. */
aw_status aw_replay_energy(const aw_replay *replay, aw_error *error);

/* Sets this process's share of those at one row, from its state. */
void aw_result_set_energy(aw_result *result, int row, const aw_space *space, const aw_state *state);

#endif
