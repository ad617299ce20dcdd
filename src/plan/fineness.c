#include "plan/fineness.h"

#include "case/lookup.h"

static bool gives_profile(const aw_model *model)
{
    const aw_key *pml = aw_keys_row(aw_case_key.keys, "pml", AW_MAPPING);
    for (const aw_key *row = pml->keys; row->name; row++)
        if (!(row->flags & AW_SELECTS) && aw_key_is_given(row, model))
            return true;
    return false;
}

aw_freedom aw_freedom_of(const aw_model *model)
{
    bool nodal = model->formulation == AW_NODAL, loss = true;
    for (int m = 0; m < model->materials.count; m++)
        loss = loss && (model->materials.items[m].unused ||
                        !aw_given(model->materials.items[m].q_tolerance));
    bool side = model->domain.side == AW_ABSORBING,
         radius = side && !aw_given(model->domain.radius) && !aw_given(model->domain.x.low) &&
                  !aw_given(model->domain.y.low),
         height = !aw_given(model->domain.z.low) && !model->mesh.file,
         bottom = height && !aw_given(aw_model_depth(model));
    aw_freedom is = {.band = !aw_given(model->time.max_frequency),
                     .step = !aw_given(model->time.step),
                     .lines = !aw_given(model->mesh.size) && !model->mesh.file &&
                              !model->mesh.lines[0].count && !model->mesh.lines[1].count &&
                              !model->mesh.plan[0].count && !model->mesh.plan[1].count,
                     .order = model->mesh.order < 0 && !nodal,
                     .extent = height && (radius || !side) && !aw_given(model->domain.left) &&
                               (bottom || model->domain.bottom != AW_ABSORBING),
                     .profile = !gives_profile(model) &&
                                model->pml.form == (aw_is_3d(model) ? AW_NEARLY : AW_STRETCHED) &&
                                !nodal};
    bool corrected = aw_model_is_corrected(model);
    bool exact = corrected && (model->time.scheme == AW_TRAPEZOIDAL ||
                               (model->time.scheme < 0 && !aw_given(model->time.beta)));
    is.fixed[AW_CAUSE_TIME] = !(is.band && exact && loss);
    is.refinable[AW_CAUSE_TIME] = loss && (corrected ? is.band : is.step);
    is.fixed[AW_CAUSE_EDGE] = !(is.extent && is.profile);
    is.refinable[AW_CAUSE_EDGE] =
        radius || bottom || (!gives_profile(model) && model->pml.form != AW_DASHPOT);
    /* One order below 4, the elements lock, and would say nothing of the error. */
    is.fixed[AW_CAUSE_MESH] = !is.lines || nodal || (!is.order && model->mesh.order < 4);
    is.refinable[AW_CAUSE_MESH] = is.lines || (is.order && model->method != AW_FINITE_DIFFERENCE);
    is.fixed[AW_CAUSE_ORDERS] = model->orders.items != NULL;
    is.refinable[AW_CAUSE_ORDERS] = model->eccentric && !model->orders.items;
    if (aw_is_static(model)) { /* the ground goes on beyond the domain, wherever that ends */
        is.extent = is.profile = is.refinable[AW_CAUSE_EDGE] = !aw_given(model->domain.far);
        is.fixed[AW_CAUSE_EDGE] = !is.profile;
        is.fixed[AW_CAUSE_TIME] = is.refinable[AW_CAUSE_TIME] = false;
    }
    return is;
}
