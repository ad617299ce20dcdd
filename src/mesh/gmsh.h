/* Gmsh's C API, loaded when it is first needed. */
#ifndef AW_MESH_GMSH_H
#define AW_MESH_GMSH_H

#include "base/pool.h"

#include <gmshc.h>

/* clang-format off */
#define AW_GMSH_FUNCTIONS(X) \
    X(Initialize) X(Finalize) X(Free) X(Merge) X(Write) X(LoggerGetLastError) \
    X(OptionGetNumber) X(OptionSetNumber) X(ModelGetCurrent) X(ModelSetCurrent) \
    X(ModelGetParent) X(ModelGetPartitions) X(ModelGetType) X(ModelMeshGetJacobians) \
    X(ModelMeshGetElementProperties) \
    X(ModelAdd) X(ModelRemove) X(ModelGeoAddPoint) X(ModelGeoExtrude) X(ModelGeoSynchronize) \
    X(ModelGetEntities) X(ModelGetPhysicalGroups) X(ModelGetPhysicalGroupsForEntity) \
    X(ModelGetPhysicalName) X(ModelAddDiscreteEntity) X(ModelAddPhysicalGroup) \
    X(ModelSetPhysicalName) X(ModelMeshGenerate) X(ModelMeshGetNodes) \
    X(ModelMeshGetElementTypes) X(ModelMeshGetElementsByType) X(ModelMeshAddNodes) \
    X(ModelMeshAddElementsByType)
/* clang-format on */

#define AW_GMSH_VERSION (100 * GMSH_API_VERSION_MAJOR + GMSH_API_VERSION_MINOR)

#define AW_GMSH_MEMBER(name) __typeof__(gmsh##name) *(name);
typedef struct {
    AW_GMSH_FUNCTIONS(AW_GMSH_MEMBER)
} aw_gmsh;

/* The place, in a shape's 3 by 3, of each of Gmsh's nodes of a quadrilateral. */
extern const int aw_gmsh_quad_nodes[9];

/* Starts an empty model, which goes with the pool. That also leaves Gmsh as a program that uses it
 * too had it: started or not, with its options and its current model. */
aw_status aw_gmsh_open(aw_pool *pool, const aw_gmsh **out, aw_error *error);
aw_status aw_gmsh_failed(const aw_gmsh *gmsh, aw_error *error);

/* Calls a function through `gmsh`, adding its last argument, the error code. */
#define AW_GMSH(name, ...)                      \
    do {                                        \
        int code_ = 0;                          \
        gmsh->name(__VA_ARGS__, &code_);        \
        if (code_)                              \
            return aw_gmsh_failed(gmsh, error); \
    } while (0)

/* These return arrays that the pool owns. Nodes come sorted by tag. */
typedef struct {
    size_t tag;
    double x, y, z;
} aw_gmsh_node;

typedef struct {
    aw_gmsh_node *items;
    size_t count;
} aw_gmsh_nodes;

typedef struct {
    size_t *tags, *nodes, count, width;
} aw_gmsh_elements;

aw_status aw_gmsh_get_nodes(aw_pool *pool, const aw_gmsh *gmsh, aw_gmsh_nodes *out,
                            aw_error *error);
aw_status aw_gmsh_get_elements(aw_pool *pool, const aw_gmsh *gmsh, int type, int entity,
                               aw_gmsh_elements *out, aw_error *error);

/* The place of a tag among the nodes, which must hold it. */
int aw_gmsh_node_index(const aw_gmsh_nodes *nodes, size_t tag);

enum { AW_GMSH_QUAD4 = 3, AW_GMSH_QUAD9 = 10 };

#endif
