/* From a file's drops to the basins that a survey fits. */
#ifndef AW_STUDY_SURVEY_BASINS_H
#define AW_STUDY_SURVEY_BASINS_H

#include "study/basin.h"

typedef AW_LIST(aw_basin) aw_basins;

aw_status aw_survey_basins(aw_pool *pool, const aw_drops *drops,
                           const aw_backcalculate_options *how, aw_basins *out, aw_error *error);

#endif
