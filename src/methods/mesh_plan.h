/* The planning that all methods with a mesh share: band, grid, mesh, receivers, PML and step. */
#ifndef AW_METHODS_MESH_PLAN_H
#define AW_METHODS_MESH_PLAN_H

#include "methods/method.h"

/* What a geometry does in that order. */
typedef struct {
    /* Lays and meshes the regular domain, surveys it, and refuses a load that lies wrongly in it.
     */
    aw_status (*mesh)(aw_plan *plan, const aw_plan *like, const aw_planning_tools *tools,
                      aw_error *error);
    /* The material at a station. It refuses one that lies outside. */
    aw_status (*locate)(const aw_plan *plan, int station, int *material, aw_error *error);
    /* Adds the planned layers, and sizes the problem but for its steps. */
    aw_status (*extrude)(aw_plan *plan, aw_error *error);
} aw_geometry;

/* These four are for aw_method, and the first is collective. It leaves the step to the last. */
aw_status aw_mesh_plan(aw_plan *plan, const aw_geometry *geometry, const aw_plan *like,
                       const aw_planning_tools *tools, aw_error *error);
aw_cost aw_mesh_plan_cost(const aw_plan *plan, bool outputs);
void aw_mesh_plan_describe(const aw_plan *plan, aw_buffer *text);
aw_status aw_mesh_plan_step(aw_plan *plan, const aw_comm *comm, aw_error *error);

#endif
