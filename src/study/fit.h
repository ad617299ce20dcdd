/* The parts of a fit: the measurements, the free keys, and what is said of the outcome. */
#ifndef AW_STUDY_FIT_H
#define AW_STUDY_FIT_H

#include "base/limits.h"
#include "study/client.h"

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

/* A free key. The fit works on y: the logarithm of a positive value, or else the value over the
 * width of its range. */
typedef struct {
    const char *key;
    bool logarithmic;
    double width;
    double low, high, y;
} aw_unknown;

/* Reads KEY=LOW,HIGH into unknowns[index], whose key must differ from those before it. */
aw_status aw_unknown_read(aw_pool *pool, const aw_case *subject, const char *setting,
                          aw_unknown *unknowns, int index, aw_error *error);
double aw_unknown_value(const aw_unknown *unknown, double y);

typedef struct {
    const aw_fit_data *data;
    const aw_unknown *unknowns;
    int count, runs;
    const double *residuals, *jacobian; /* at the end point; the second by y, column by column */
    bool converged;
} aw_fit_outcome;

/* Adds to the warnings, writes the report, and stages fit.json and data.csv in any folder. */
aw_status aw_fit_report(aw_pool *pool, const aw_fit_outcome *fit, aw_texts *warnings,
                        aw_folder *folder, aw_buffer *report, aw_error *error);

#endif
