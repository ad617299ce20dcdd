/* What a run hands back, and the files that hold it. */
#ifndef AW_OUTPUT_RESULT_H
#define AW_OUTPUT_RESULT_H

#include "output/folder.h"
#include "solve/solver.h"

typedef struct {
    const char *name;
    int station, quantity;
} aw_column;

typedef AW_LIST(aw_column) aw_columns;

/* The measured error: relative, in L2, over a receiver's worst kind of quantity. */
typedef struct {
    double *stations; /* NULL if it was not measured */
    int worst;        /* the station */
    bool met;
} aw_estimate;

struct aw_result {
    aw_pool pool;
    int rows;
    aw_columns columns;
    double *times;
    double *histories;  /* column by column */
    double *energy;     /* kind by kind; or NULL */
    bool *energy_known; /* at each row, if at others it is interpolated; or NULL */
    aw_estimate estimate;
    const aw_plan *plan;
    aw_texts warnings;
    const char *summary, *report;
};

/* What the summary says of the run itself. */
typedef struct {
    const aw_solver *solver;
    const char *fingerprint;
    int solves, factorizations;
    double total, mesh, steps, check; /* seconds */
} aw_run_facts;

aw_status aw_result_create(const aw_model *model, const aw_columns *columns, aw_result **out,
                           aw_error *error);

/* Fills in the summary and the report. */
aw_status aw_result_summarise(aw_result *result, const aw_run_facts *facts, aw_error *error);

/* Stages a CSV file of the result's times and `count` columns, which lie one after the other. */
aw_status aw_result_stage_table(aw_folder *folder, const char *name, const double *times, int rows,
                                const char *const *names, int count, const double *columns,
                                aw_error *error);
aw_status aw_result_stage_histories(aw_folder *folder, const char *name, const aw_result *result,
                                    aw_error *error);

/* Stages every file of a run but the snapshots and the summary. */
aw_status aw_result_stage(aw_folder *folder, const aw_result *result, const aw_model *model,
                          aw_error *error);

/* Refuses a model whose rows SEG-Y cannot hold. */
aw_status aw_segy_check(const aw_model *model, aw_error *error);
aw_status aw_segy_write(const char *path, const aw_result *result, const aw_model *model,
                        aw_error *error);

#endif
