/* The report, warnings and files of a fit. */
#ifndef AW_STUDY_FIT_REPORT_H
#define AW_STUDY_FIT_REPORT_H

#include "base/buffer.h"
#include "study/fit_ranges.h"
#include "study/fit_residuals.h"

typedef struct {
    const aw_fit_data *data;
    const aw_search *search; /* at its end point */
    const aw_fit_range *ranges;
    const aw_fit_nuisance *nuisance;
    int runs;
    bool converged;
} aw_fit_outcome;

/* Adds to the warnings, writes the report, and stages fit.json and data.csv in any folder. */
aw_status aw_fit_report(aw_pool *pool, const aw_fit_outcome *fit, aw_texts *warnings,
                        aw_folder *folder, aw_buffer *report, aw_error *error);

#endif
