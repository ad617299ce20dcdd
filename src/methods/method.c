#include "methods/method.h"

#include "case/keys.h"

#include <string.h>

bool aw_method_is_named(const aw_model *model, const char *name)
{
    return model->method >= 0 && strcmp(aw_method_names[model->method], name) == 0;
}

void aw_method_name(aw_model *model, const char *name)
{
    model->method = 0;
    while (!aw_method_is_named(model, name))
        model->method++;
}

aw_status aw_method_admit_leapfrog(const aw_model *model, const char *asking, aw_error *error)
{
    if (!aw_is_timed(model))
        return AW_REFUSE_AT(model, "method",
                            "%s steps through time, and analysis: %s has none; remove method",
                            asking, aw_analysis_name(model));
    if (aw_has_plate(model))
        return AW_REFUSE_AT(model, "method", "%s cannot hold a plate rigid; use method: elements",
                            asking);
    if (model->formulation == AW_NODAL)
        return AW_REFUSE_AT(model, "formulation",
                            "formulation: nodal is implicit, and %s is not; remove one", asking);
    if (model->time.scheme >= 0 || aw_given(model->time.beta))
        return AW_REFUSE_AT(model, "time.scheme",
                            "%s steps by leapfrog, so time.scheme means nothing; remove one",
                            asking);
    for (int edge = -1; edge < AW_EDGES; edge++)
        if (aw_pml_profile_jumps(aw_model_pml(model, edge)))
            return AW_REFUSE_AT(
                model, AW_KEY("%s.degree", aw_pml_key(edge).text),
                "method: explicit needs a stretch that starts from 1; give a degree above 0");
    return AW_OK;
}

aw_status aw_integration_archive(aw_integration *integration, aw_archive *archive, void *values,
                                 size_t each, aw_error *error)
{
    int32_t total = integration->total;
    AW_TRY(AW_ARCHIVE(archive, total));
    AW_TRY(AW_ARCHIVE(archive, integration->done));
    if (total != integration->total || integration->done < 0 || integration->done > total)
        return AW_REFUSE("the checkpoint has other frequencies than this axiwave takes; run again "
                         "without --resume");
    return archive->shared(archive, values, each * integration->done, error);
}
