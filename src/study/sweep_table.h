/* sweep.csv. */
#ifndef AW_STUDY_SWEEP_TABLE_H
#define AW_STUDY_SWEEP_TABLE_H

#include "study/sweep_cases.h"

typedef struct {
    enum { AW_CASE_NOT_RUN, AW_CASE_SOLVED, AW_CASE_KEPT, AW_CASE_FAILED, AW_CASE_PENDING } state;
    bool unsolvable; /* whether it failed by a fault of its own, and not of the machine */
    char message[507];
} aw_outcome;

static inline bool aw_outcome_has_result(const aw_outcome *outcome)
{
    return outcome->state == AW_CASE_SOLVED || outcome->state == AW_CASE_KEPT;
}

/* Commits sweep.csv. A case whose result is missing becomes a failed one. */
aw_status aw_sweep_write_table(const aw_sweeper *s, aw_outcome *outcomes, aw_folder *folder,
                               aw_error *error);

#endif
