/* What a run hands back. */
#ifndef AW_OUTPUT_RESULT_H
#define AW_OUTPUT_RESULT_H

#include "case/columns.h"
#include "case/model.h"

/* The measured error: relative, in L2, over a receiver's worst kind of quantity. */
typedef struct {
    double *stations; /* NULL if it was not measured */
    int worst;        /* the station */
    bool met;
} aw_estimate;

struct aw_result {
    aw_pool pool;
    int rows;
    int first_row, end_row; /* of those over which the peaks and the error are taken */
    aw_columns columns;
    const char *first_column; /* the name of `times` */
    double *times;
    double *histories; /* column by column */
    /* What the method finds at the stations, which is the start of `histories` unless some follow
     * from others; and where the plate's own columns start there. */
    aw_columns solved_columns;
    double *solved, *of_plate;
    int received;       /* the stations' columns */
    double *energy;     /* kind by kind; or NULL */
    bool *energy_known; /* at each row, if at others it is interpolated; or NULL */
    aw_estimate estimate;
    const aw_plan *plan;
    aw_warnings warnings;
    const char *summary, *report;
};

#define AW_WARN_IN(result, code, ...) \
    aw_warnings_add(&(result)->pool, &(result)->warnings, code, error, __VA_ARGS__)

aw_status aw_result_create(const aw_model *model, const aw_columns *columns,
                           const aw_columns *solved, aw_result **out, aw_error *error);

/* Fills the columns that follow from the solved ones. */
void aw_result_derive(aw_result *result);

/* Whether a column is a complex value's real part, so that the next is its imaginary one. */
bool aw_result_is_complex(const aw_result *result, int column);

#endif
