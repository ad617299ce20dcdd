/* summary.json, and the short report of peaks. */
#ifndef AW_OUTPUT_SUMMARY_H
#define AW_OUTPUT_SUMMARY_H

#include "output/result.h"
#include "solve/stepper.h"

/* What the summary says of the run itself. */
typedef struct {
    const aw_model *model;
    const aw_mesh *grid;
    aw_stepper_report work;
    aw_phrase size; /* of a solve without a mesh, for people; or "" */
    int order, step_count, processes;
    const char *fingerprint;
    int solves, factorizations;
    double total, mesh, start, steps, check; /* seconds */
} aw_run_facts;

/* Fills in the summary and the report. */
aw_status aw_result_summarise(aw_result *result, const aw_run_facts *facts, aw_error *error);

#endif
