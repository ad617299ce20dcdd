#include "case/validate_volume.h"

#define REFUSE(...) AW_REFUSE_AT(model, __VA_ARGS__)

static aw_status check_differences(const aw_model *model, aw_error *error)
{
    static const char *const keys[] = {"mesh.order", "mesh.x", "mesh.y", "mesh.z"};
    static const char remedy[] = "or use method: explicit";
    for (int k = 0; k < AW_COUNT(keys); k++)
        if (aw_node_find(model->root, keys[k]))
            return REFUSE(keys[k],
                          "%s means nothing with method: finite-difference, whose grid is "
                          "mesh.size; remove it, %s",
                          keys[k], remedy);
    if (model->domain.top != AW_ABSORBING || model->domain.bottom != AW_ABSORBING ||
        model->domain.side != AW_ABSORBING)
        return REFUSE("domain",
                      "method: finite-difference has only absorbing edges; set domain.top, bottom "
                      "and side so, %s",
                      remedy);
    for (int m = 0; m < model->materials.count; m++) {
        const aw_material *own = &model->materials.items[m];
        if (!own->unused && (own->medium.fluid || own->medium.general || aw_given(own->c11)))
            return REFUSE(AW_KEY("materials.%s", own->name),
                          "method: finite-difference has only isotropic solids, and '%s' is none; "
                          "remove it, %s",
                          own->name, remedy);
    }
    for (int i = 0; i < model->domain.layers.count; i++)
        if (model->domain.layers.items[i].top)
            return REFUSE(AW_KEY("domain.layers.%d.surface", i),
                          "method: finite-difference has no surface; remove it, %s", remedy);
    for (int edge = -1; edge < AW_EDGES; edge++)
        if ((edge < 0 ? model->pml.all : model->pml.edge[edge]).multiaxial > 0)
            return REFUSE("pml",
                          "method: finite-difference has no multiaxial damping; remove it, %s",
                          remedy);
    return AW_OK;
}

static aw_status check_loads(const aw_model *model, aw_error *error)
{
    for (int i = 0; i < model->loads.count; i++) {
        const aw_load *load = &model->loads.items[i];
        if (aw_load_kind_of(load).extent != AW_AT_POINT || load->type == AW_MULTIPOLE)
            return REFUSE(AW_KEY("loads.%d.type", i),
                          "geometry: 3d has no load of type %s; use point, moment, "
                          "explosion or monopole, or geometry: axisymmetric",
                          aw_load_names[load->type]);
        if (aw_or(load->r, 0) != 0 && !aw_given(load->azimuth) && !aw_given(load->horizontal) &&
            load->type != AW_MOMENT)
            return REFUSE(AW_KEY("loads.%d.r", i),
                          "with r this load is a ring, which geometry: 3d does not have; for a "
                          "single source, give x and y");
    }
    return AW_OK;
}

aw_status aw_validate_volume(aw_model *model, aw_error *error)
{
    if (!aw_is_3d(model))
        return model->method == AW_FINITE_DIFFERENCE
                   ? REFUSE("method", "method: finite-difference needs geometry: 3d; set that, or "
                                      "use method: explicit")
                   : AW_OK;
    if (aw_is_static(model))
        return REFUSE("analysis",
                      "geometry: 3d has no analysis: static; use geometry: axisymmetric");
    if (model->method == AW_IMPLICIT)
        return REFUSE("method",
                      "geometry: 3d has no method: implicit; use explicit or finite-difference");
    if (model->pml.form != AW_NEARLY && aw_node_find(model->root, "pml.form"))
        return REFUSE("pml.form", "geometry: 3d has no pml.form: %s; use nearly",
                      aw_form_names[model->pml.form]);
    if (aw_given(model->domain.radius) && aw_given(model->domain.x.low) &&
        aw_given(model->domain.y.low))
        return REFUSE("domain.radius",
                      "beside domain.x and domain.y, domain.radius means nothing; remove it");
    model->pml.form = AW_NEARLY;
    model->method = model->method < 0 ? AW_EXPLICIT : model->method;
    aw_range square = {-model->domain.radius, model->domain.radius};
    model->domain.x = aw_given(model->domain.x.low) ? model->domain.x : square;
    model->domain.y = aw_given(model->domain.y.low) ? model->domain.y : square;
    model->domain.radius = NAN;
    AW_TRY(check_loads(model, error));
    return model->method == AW_FINITE_DIFFERENCE ? check_differences(model, error) : AW_OK;
}
