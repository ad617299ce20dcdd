/* A dispersion curve as the data of a fit, for a case with analysis: modes. */
#ifndef AW_STUDY_FIT_CURVE_H
#define AW_STUDY_FIT_CURVE_H

#include "base/buffer.h"
#include "study/fit_data.h"

/* Reads the curve as one column, and gives the case its frequencies. A point without a label gets
 * the case's only wave and order. */
aw_status aw_fit_curve_read(aw_pool *pool, const aw_fit_options *how, aw_case *subject,
                            aw_fit_data *out, aw_error *error);

/* Leaves out of a case the modes above the curve's. */
aw_status aw_fit_curve_trim(const aw_fit_data *data, aw_case *subject, aw_error *error);

/* Refuses a point whose wave or order the plan lacks. */
aw_status aw_fit_curve_check(const aw_fit_data *data, const aw_plan *plan, const char *path,
                             aw_error *error);

/* A mode that is not trapped counts as one that is about to leak. Returns how many are not. */
int aw_fit_curve_residuals(const aw_fit_data *data, const aw_result *result, double *residuals);

void aw_fit_curve_print(const aw_fit_data *data, aw_buffer *text);

#endif
