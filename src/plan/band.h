/* The band of frequencies to resolve, and the speeds of the materials within it. */
#ifndef AW_PLAN_BAND_H
#define AW_PLAN_BAND_H

#include "plan/plan.h"

/* The band to resolve, with the beds of a profile and the reference frequency of each Q. */
aw_status aw_plan_frequencies(aw_planner *planner, aw_error *error);

/* That, and then the materials within the band, as a mesh needs them. */
aw_status aw_plan_band(aw_planner *planner, aw_error *error);

/* Merges a profile into beds. Those two do so themselves. */
aw_status aw_plan_beds(aw_planner *planner, aw_error *error);

#endif
