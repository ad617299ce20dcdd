/* The files and the report of a survey. */
#ifndef AW_STUDY_SURVEY_TABLE_H
#define AW_STUDY_SURVEY_TABLE_H

#include "base/buffer.h"
#include "study/conditions.h"

typedef struct {
    aw_basins basins;
    const aw_basin_outcome *outcomes;
    const aw_free_key *keys;
    int count;
    const aw_case *subject;
    const aw_backcalculate_options *how;
    const aw_conditions *conditions;
} aw_survey_outcome;

/* Stages stations.csv, basins.csv, sections.csv and survey.json. */
aw_status aw_survey_stage(const aw_survey_outcome *survey, aw_folder *folder, aw_error *error);

/* Fails, after writing the report, if any station did. */
aw_status aw_survey_report(const aw_survey_outcome *survey, aw_buffer *text, aw_error *error);

#endif
