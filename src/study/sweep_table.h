/* sweep.csv. */
#ifndef AW_STUDY_SWEEP_TABLE_H
#define AW_STUDY_SWEEP_TABLE_H

#include "study/sweep_cases.h"

typedef struct {
    enum {
        AW_CASE_NOT_RUN,
        AW_CASE_SOLVED,
        AW_CASE_KEPT,
        AW_CASE_FAILED,
        AW_CASE_INTERRUPTED
    } state;
    char message[508];
} aw_outcome;

/* Commits sweep.csv. A case whose result is missing becomes a failed one. */
aw_status aw_sweep_write_table(const aw_sweeper *s, aw_outcome *outcomes, aw_folder *folder,
                               aw_error *error);

#endif
