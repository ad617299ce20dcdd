/* A result's tables, staged in its folder. */
#ifndef AW_OUTPUT_FILES_H
#define AW_OUTPUT_FILES_H

#include "output/folder.h"
#include "output/result.h"

/* Stages a CSV file of the result's times and `count` columns, which lie one after the other. */
aw_status aw_result_stage_table(aw_folder *folder, const char *name, const char *first,
                                const double *times, int rows, const char *const *names, int count,
                                const double *columns, aw_error *error);
aw_status aw_result_stage_histories(aw_folder *folder, const char *name, const aw_result *result,
                                    aw_error *error);

/* Stages every file of a run but the snapshots and the summary. */
aw_status aw_result_stage(aw_folder *folder, const aw_result *result, const aw_model *model,
                          aw_error *error);

/* The table of a plate's own columns; or NULL. */
const char *aw_plate_file(const aw_model *model);

#endif
