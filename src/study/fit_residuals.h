/* Compares a result with the data. A lag and baselines are found anew for each result, so the
 * search never sees them. */
#ifndef AW_STUDY_FIT_RESIDUALS_H
#define AW_STUDY_FIT_RESIDUALS_H

#include "study/fit_data.h"

/* The data is the model at t - lag, plus each column's offset + rate·t. */
typedef struct {
    double lag;
    double (*baselines)[2];
} aw_fit_nuisance;

/* The weighted differences of a result from the data, at the data's times. `found` may be NULL. */
void aw_fit_residuals(const aw_fit_data *data, const aw_result *result, double *residuals,
                      aw_fit_nuisance *found);

/* The residuals' norm over the data's, for one column or, with -1, for all. */
double aw_fit_misfit(const aw_fit_data *data, const double *residuals, int column);

/* Advice on --scale if the model's sign or size is far from the data's; or "". */
aw_phrase aw_fit_scale_hint(const aw_fit_data *data, const double *residuals);

#endif
