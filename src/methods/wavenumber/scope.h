/* Which cases wavenumber integration takes. */
#ifndef AW_METHODS_WAVENUMBER_SCOPE_H
#define AW_METHODS_WAVENUMBER_SCOPE_H

#include "case/model.h"

/* Refuses ground that is neither flat layers nor concentric rings, naming the key. */
aw_status aw_scope_check(const aw_model *model, aw_error *error);

/* Refuses the outputs that need a mesh where the case asks for them, and else turns them off. */
aw_status aw_scope_limit_output(aw_model *model, aw_error *error);

/* Whether the case wants an output that needs a mesh, or gives a key that steers one. */
bool aw_scope_wants_mesh(const aw_model *model);

/* Removes such keys from a plan's model, with a note. */
aw_status aw_scope_drop_mesh(aw_model *model, aw_error *error);

#endif
