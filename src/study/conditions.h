/* What differs from drop to drop beside the ground: the temperature, and the length of the pulse.
 */
#ifndef AW_STUDY_CONDITIONS_H
#define AW_STUDY_CONDITIONS_H

#include "study/basin_fit.h"
#include "study/survey_basins.h"

typedef struct {
    aw_texts shifted; /* the keys of the temperatures that follow the stations' */
    bool has_own;     /* whether the case gives all of those */
    const char *thermometer;
    aw_texts notes, warnings;
} aw_conditions;

/* Finds the materials that have wlf, and gives one with no temperature its reference. */
aw_status aw_conditions_find(aw_pool *pool, aw_case *base, const aw_backcalculate_options *how,
                             aw_conditions *out, aw_error *error);

/* Once the fitter has its keys: sets its pulses and its flag, flags the basins that lack a
 * temperature, and takes away the pulses that the case cannot use. */
aw_status aw_conditions_settle(aw_pool *pool, const aw_case *base,
                               const aw_backcalculate_options *how, aw_basins basins,
                               aw_basin_fitter *fitter, aw_conditions *conditions, aw_error *error);

/* Gives a basin's case its temperature. */
aw_status aw_conditions_apply(const aw_conditions *conditions, const aw_basin *basin,
                              aw_case *subject, aw_error *error);

#endif
