/* The measure of the error: the relative L2 difference over time, for each receiver and each kind
 * of quantity, with its components together. */
#ifndef AW_RUN_MEASURE_H
#define AW_RUN_MEASURE_H

#include "output/result.h"

/* A receiver below this share of the largest of its kind records next to nothing. */
#define AW_FAINT_SHARE 1e-3

typedef struct {
    int station, quantity; /* the second is any of its kind */
    bool singular;         /* whether the exact answer is infinite there, or jumps */
    bool faint;
    double norm;
    double size; /* what its differences are taken over */
} aw_record;

typedef struct {
    AW_LIST(aw_record) records;
    int *record_of;                        /* each column's */
    int columns, rows, first_row, end_row; /* the last two are those of the window */
} aw_measure;

/* The measure of a result's histories. */
aw_status aw_measure_create(aw_pool *pool, const aw_model *model, const aw_result *result,
                            aw_measure *out, aw_error *error);

/* Sets the sizes from these histories, or lowers them to theirs if they were set before. */
void aw_measure_weigh(aw_measure *measure, const double *histories);

/* Fills one difference a record. */
void aw_measure_compare(const aw_measure *measure, const double *histories, const double *others,
                        double *differences);

/* The same for the part above a frequency, at which the phase moves by `turn` from row to row. It
 * is an upper bound. */
void aw_measure_compare_above(const aw_measure *measure, const double *histories,
                              const double *others, double turn, double *differences);

#endif
