/* Which cell holds a point, and where in it. */
#ifndef AW_MESH_LOCATE_H
#define AW_MESH_LOCATE_H

#include "mesh/mesh.h"

typedef struct {
    int cell; /* -1 outside the regular domain */
    double xi, eta;
} aw_location;

/* The same place on another mode than the first. */
static inline aw_location aw_location_on(const aw_model *model, const aw_mesh *mesh,
                                         aw_location place, int mode)
{
    place.cell += mode * (mesh->regular_count / model->modes.count);
    return place;
}

/* Finds points on the first mode of the regular domain. On an interface a point belongs to its
 * `material` or, if that is -1, to the upper or inner cell. AW_ANY_SOLID and AW_ANY_FLUID choose by
 * kind. */
enum { AW_ANY_SOLID = -2, AW_ANY_FLUID = -3 };

/* The `material` that a load at a point looks for. */
static inline int aw_load_host(const aw_load *load)
{
    return load->side >= 0                  ? load->side
           : aw_load_kind_of(load).in_fluid ? AW_ANY_FLUID
                                            : AW_ANY_SOLID;
}

static inline bool aw_material_suits(const aw_model *model, int material, int wanted)
{
    if (wanted >= -1)
        return wanted == -1 || wanted == material;
    return model->materials.items[material].medium.fluid == (wanted == AW_ANY_FLUID);
}

aw_status aw_mesh_locate(const aw_model *model, const aw_mesh *mesh, const aw_view *points,
                         int count, aw_location *out, aw_error *error);

#endif
