/* Estimates of the error that elements and steps leave, and the sizes that meet a goal. */
#ifndef AW_PLAN_ACCURACY_H
#define AW_PLAN_ACCURACY_H

#include "plan/plan.h"

/* The shares of the tolerance that each source of error may take. */
#define AW_BAND_SHARE 0.35
#define AW_MESH_SHARE 0.4
#define AW_NEAR_SHARE 0.3
#define AW_PML_SHARE 0.07
#define AW_STEP_SHARE 0.5

/* `crossing` is the time that a wave takes to cross an element. */
double aw_mesh_error(const aw_planner *planner, const double *power, int order, double crossing);
double aw_mesh_crossing(const aw_planner *planner, int order, double goal);

/* The speed that turns a crossing time into the size of a material's elements along an axis. */
double aw_mesh_speed(const aw_planner *planner, int material, int axis, int order);

/* The phase error of the model's scheme without the correction. */
double aw_step_error(const aw_planner *planner, double step);
double aw_step_for(const aw_planner *planner, double goal);

#endif
