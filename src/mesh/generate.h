/* Gmsh meshes the regular domain of a layered model, by extruding a point along the grid. */
#ifndef AW_MESH_GENERATE_H
#define AW_MESH_GENERATE_H

#include "mesh/mesh.h"

/* The topology of a grid that Gmsh made, which serves every grid with as many lines. */
typedef struct {
    int lines[2];
    int (*quads)[4];
} aw_grid_topology;

/* Besides time, this saves the few hundred bytes that Gmsh loses with every extrusion. */
typedef struct {
    aw_pool pool;
    AW_LIST(aw_grid_topology) known;
    double cells;
} aw_grid_cache;

/* Meshes the regular domain of a planned, layered model. */
aw_status aw_mesh_generate(const aw_model *model, aw_grid_cache *cache, aw_mesh *mesh,
                           aw_error *error);

#endif
