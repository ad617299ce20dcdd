/* Standard errors, warnings and files of a fit. */
#ifndef AW_STUDY_FIT_REPORT_H
#define AW_STUDY_FIT_REPORT_H

#include "base/buffer.h"
#include "study/fit_data.h"
#include "study/fit_keys.h"

typedef struct {
    const aw_fit_data *data;
    const aw_free_key *unknowns;
    int count, runs;
    const double *residuals, *jacobian; /* at the end point; the second by y, column by column */
    bool converged;
} aw_fit_outcome;

/* Adds to the warnings, writes the report, and stages fit.json and data.csv in any folder. */
aw_status aw_fit_report(aw_pool *pool, const aw_fit_outcome *fit, aw_texts *warnings,
                        aw_folder *folder, aw_buffer *report, aw_error *error);

#endif
