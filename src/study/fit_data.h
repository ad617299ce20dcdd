/* Pairs a table's columns with a model's, and reads them. */
#ifndef AW_STUDY_FIT_DATA_H
#define AW_STUDY_FIT_DATA_H

#include "base/pool.h"

/* The measurements within the run's duration, in SI. */
typedef struct {
    aw_texts names; /* of the model's columns */
    int rows, size; /* size = rows·columns */
    double *times;
    double *values;           /* column by column */
    double *weights;          /* of each column; columns in one unit share one */
    const char *first_column; /* what the times are */
    bool drift;
    double most_lag; /* 0 unless a lag is fitted */
    double scale;    /* what multiplied the last column's numbers, beyond the unit that it states */
    bool stated;     /* whether it states one */
    /* A dispersion curve is one column, with these for each row; otherwise they are NULL. */
    const aw_dispersion_point *points;
    double *shares; /* of the weight */
} aw_fit_data;

/* `duration` is NaN in a static case, whose data is one row. */
aw_status aw_fit_data_read(aw_pool *pool, const aw_fit_options *how, const aw_plan *plan,
                           double duration, aw_fit_data *out, aw_error *error);

#endif
