/* The table of methods, and the choice among them. */
#ifndef AW_METHODS_METHODS_H
#define AW_METHODS_METHODS_H

#include "methods/method.h"

/* Lets the method that a validated case asks for, if any, refuse it. */
aw_status aw_methods_admit(aw_model *model, aw_error *error);

/* `method` is the number, for aw_fineness, of the method without a mesh that takes a case; or 0. */
typedef struct {
    int method;
    bool certain; /* whether it does so even if the elements would be faster */
} aw_meshless;

aw_meshless aw_methods_without_mesh(const aw_model *model, const aw_plan *like,
                                    bool solver_options);

/* That method's number and its name. */
bool aw_methods_is_meshless(int number);
const char *aw_methods_meshless_name(void);

/* Notes where a slow plan's case could do without its mesh. */
aw_status aw_methods_advise(aw_plan *plan, const aw_model *given, aw_error *error);

/* Whether the case asks for a method whose cells do not follow the interfaces. */
bool aw_methods_average_cells(const aw_model *model);

/* Collective. Chooses the method of a plan that has its model, resources and fineness, and has it
 * make the rest. `like` is as in aw_options. */
aw_status aw_methods_plan(aw_plan *plan, const aw_plan *like, const aw_planning_tools *tools,
                          aw_error *error);

/* Makes a copy of a plan, with a model of its own, one of the condensed elements if it is nodal. */
void aw_methods_condense(aw_plan *plan);

#endif
