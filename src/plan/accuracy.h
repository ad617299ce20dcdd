/* Estimates of the error that elements and steps leave, and the sizes that meet a goal. */
#ifndef AW_PLAN_ACCURACY_H
#define AW_PLAN_ACCURACY_H

#include "plan/plan.h"

/* The longest that a wave may take to cross an element. */
double aw_mesh_crossing(const aw_planner *planner, int order);

/* The same for waves that have gone this much further than to the nearest receiver. */
double aw_mesh_faded_crossing(const aw_planner *planner, int order, double further);

/* The speed that turns a crossing time into the size of a material's elements along an axis. */
double aw_mesh_speed(const aw_planner *planner, int material, int axis, int order);

/* The same where the plan leaves slow waves out, which its PML never does. */
double aw_mesh_ground_speed(const aw_planner *planner, int material, int axis, int order);

/* The longest step whose phase error, without the correction, is within the goal. */
double aw_step_for(const aw_planner *planner, double goal);

/* The part of an error, that goes as a power of the wavenumber along each axis, which is left on
 * the worst path. Waves go straight only in a uniform full space; elsewhere any may follow an axis.
 */
double aw_oblique_part(const aw_model *model, int power);

#endif
