#include "case/validate_place.h"

#include "text/words.h"

aw_status aw_validate_name(const aw_model *model, const char *key, const char *name, int *index,
                           aw_error *error)
{
    aw_phrase advice = {""};
    *index = aw_model_find_material(model, name, &advice);
    if (*index < 0 && aw_same_word(name, "void"))
        return AW_REFUSE_AT(model, key,
                            "only a region can be void; name a material here, and give the hole in "
                            "domain.regions, as {material: void, r: [0, 1], z: [-2, -1]}");
    return *index < 0
               ? AW_REFUSE_AT(model, key, "no material is called '%s'; %s", name, advice.text)
               : AW_OK;
}

aw_status aw_validate_inside(const aw_model *model, const char *key, const char *what, aw_point at,
                             aw_error *error)
{
    if (model->mesh.file || (aw_is_3d(model) && at.r >= 0))
        return AW_OK; /* the mesh will tell */
    double depth = aw_model_depth(model), slack = 1 + 1e-9;
    const char *remedy = NULL;
    if (at.z > 0)
        remedy = "z points up from the surface, so give a depth as a negative z";
    else if (at.r < 0 && !aw_given(model->domain.left))
        remedy = !aw_is_plane(model) ? "r is a distance from the axis, so make it 0 or more"
                                     : "make r 0 or more, or add domain.left";
    else if (at.r < model->domain.left * slack)
        remedy = "move it, or move domain.left out";
    else if (at.r > model->domain.radius * slack)
        remedy = "move it, or enlarge domain.radius";
    else if (-at.z > depth * slack)
        remedy = "move it, or thicken the last layer";
    else if (at.z < model->domain.z.low || at.z > model->domain.z.high)
        remedy = "move it, or widen domain.z";
    if (remedy)
        return AW_REFUSE_AT(model, key, "%s at r = %g m, z = %g m is outside the domain; %s", what,
                            at.r, at.z, remedy);
    return AW_OK;
}
