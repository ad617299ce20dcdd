/* The grid and the PML of spectral elements in 3D, as aw_discretization asks for them. */
#ifndef AW_METHODS_EXPLICIT_VOLUME_PLAN_H
#define AW_METHODS_EXPLICIT_VOLUME_PLAN_H

#include "plan/pml.h"
#include "plan/volume.h"

aw_status aw_hexahedra_lay_grid(const aw_volume *volume, aw_error *error);
aw_status aw_hexahedra_design_pml(aw_planner *planner, const aw_edge_needs *needs,
                                  aw_pml_profile *profile, aw_error *error);

#endif
