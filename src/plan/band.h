/* The band of frequencies to resolve, and the speeds of the materials within it. */
#ifndef AW_PLAN_BAND_H
#define AW_PLAN_BAND_H

#include "plan/plan.h"

/* The band to resolve, and the materials within it. */
aw_status aw_plan_band(aw_planner *planner, aw_error *error);

/* Merges a profile into beds. aw_plan_band() does so itself. */
aw_status aw_plan_beds(aw_planner *planner, aw_error *error);

#endif
