/* How far a fit's values can be believed. docs/backcalculation.md has the method. */
#ifndef AW_STUDY_FIT_RANGES_H
#define AW_STUDY_FIT_RANGES_H

#include "study/fit_data.h"
#include "study/statistics.h"

/* In y. */
typedef struct {
    double standard_error, low, high;
    bool determined;
} aw_fit_range;

/* Fills a 95% range for each key, about the search's end point. `model_error` is the estimate of
 * the solve there. It may run more searches, which leave that one as it is. */
aw_status aw_fit_ranges(const aw_search *search, const aw_fit_data *data, double model_error,
                        aw_fit_range *out, aw_error *error);

#endif
