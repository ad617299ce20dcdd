/* What a harmonic or a moving case needs, and what a plate does. */
#ifndef AW_CASE_VALIDATE_ANALYSIS_H
#define AW_CASE_VALIDATE_ANALYSIS_H

#include "case/model.h"

/* Once the loads have their axes. It lists the frequencies. */
aw_status aw_validate_analysis(aw_model *model, aw_error *error);

#endif
