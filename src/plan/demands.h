/* The element sizes that waves and singular points demand of a layered domain. */
#ifndef AW_PLAN_DEMANDS_H
#define AW_PLAN_DEMANDS_H

#include "plan/plan.h"
#include "plan/sizing.h"

/* The demands of the waves, of the singular points and of mesh.refine, along r and z. */
aw_status aw_domain_sizing(aw_pool *pool, const aw_planner *planner, int order, aw_sizing out[2],
                           aw_error *error);

#endif
