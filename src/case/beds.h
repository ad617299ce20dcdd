/* A profile's strata, merged into the layers and materials of the model by Backus's average. */
#ifndef AW_CASE_BEDS_H
#define AW_CASE_BEDS_H

#include "case/model.h"

/* A bed grows while the contrast within it, times its phase at `omega` plus its thickness over its
 * distance from the loads and receivers, stays below `goal`. Earlier beds are replaced. */
aw_status aw_beds_lay(aw_model *model, double omega, double goal, aw_error *error);

#endif
