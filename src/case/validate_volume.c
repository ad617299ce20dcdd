#include "case/validate_volume.h"

#define REFUSE(...) AW_REFUSE_AT(model, __VA_ARGS__)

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
        return AW_OK;
    if (!aw_is_timed(model))
        return REFUSE("analysis", "geometry: 3d has no analysis: %s; use geometry: axisymmetric",
                      aw_analysis_name(model));
    if (model->pml.form != AW_NEARLY && aw_case_gives(model, "pml.form"))
        return REFUSE("pml.form", "geometry: 3d has no pml.form: %s; use nearly",
                      aw_form_names[model->pml.form]);
    if (aw_given(model->domain.radius) && aw_given(model->domain.x.low) &&
        aw_given(model->domain.y.low))
        return REFUSE("domain.radius",
                      "beside domain.x and domain.y, domain.radius means nothing; remove it");
    model->pml.form = AW_NEARLY;
    aw_range square = {-model->domain.radius, model->domain.radius};
    model->domain.x = aw_given(model->domain.x.low) ? model->domain.x : square;
    model->domain.y = aw_given(model->domain.y.low) ? model->domain.y : square;
    model->domain.radius = NAN;
    return check_loads(model, error);
}
