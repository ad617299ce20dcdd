/* Pairs a table's columns with a model's, and compares the two. */
#ifndef AW_STUDY_FIT_DATA_H
#define AW_STUDY_FIT_DATA_H

#include "base/pool.h"

/* The measurements within the run's duration, in SI. */
typedef struct {
    aw_texts names; /* of the model's columns */
    int rows, size; /* size = rows·columns */
    double *times;
    double *values;  /* column by column */
    double *weights; /* of each column; columns in one unit share one */
} aw_fit_data;

aw_status aw_fit_data_read(aw_pool *pool, const aw_fit_options *how, const aw_plan *plan,
                           double duration, aw_fit_data *out, aw_error *error);

/* The weighted differences of a result from the data, at the data's times. */
void aw_fit_residuals(const aw_fit_data *data, const aw_result *result, double *residuals);

/* The residuals' norm over the data's, for one column or, with -1, for all. */
double aw_fit_misfit(const aw_fit_data *data, const double *residuals, int column);

/* Advice on --scale if the model's sign or size is far from the data's; or "". */
aw_phrase aw_fit_scale_hint(const aw_fit_data *data, const double *residuals);

#endif
