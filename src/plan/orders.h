/* The azimuthal orders that a model's loads and receivers need. */
#ifndef AW_PLAN_ORDERS_H
#define AW_PLAN_ORDERS_H

#include "plan/plan.h"

/* After the band: chooses `orders` if it is left out, and gives the model their modes. */
aw_status aw_plan_orders(aw_planner *planner, aw_error *error);

#endif
