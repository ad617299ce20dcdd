/* The regular domain of a layered model: how far it reaches, and what its mesh must follow. */
#ifndef AW_PLAN_DOMAIN_H
#define AW_PLAN_DOMAIN_H

#include "plan/plan.h"

/* Chooses domain.radius, and domain.z or the last layer's thickness, if they are left out, and
 * finds the marks. */
aw_status aw_domain_settle(aw_planner *planner, aw_error *error);

/* Chooses domain.z, or the last layer's thickness, around these heights and all that they hear. */
void aw_domain_choose_height(const aw_planner *planner, aw_range loads, aw_range receivers,
                             double margin);

/* The multiple of a round unit, small beside the margin, that lies at least `margin` from x. */
double aw_domain_beyond(double x, double margin);

/* The grid lines along r at which a load starts and ends. */
aw_range aw_domain_rims(const aw_load *load);

/* The box around the loads, along r and z. */
void aw_domain_loaded(const aw_model *model, aw_range box[2]);

#endif
