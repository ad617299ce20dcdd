#include "methods/wavenumber/integrals.h"

#include "case/quantity.h"

#include <string.h>

/* What one load and one station share is added together, so only the latest are searched. */
enum { RECENT = 32 };

aw_status aw_integrals_find(aw_pool *pool, aw_integrals *list, int kernel,
                            const aw_oscillation *oscillation, int *out, aw_error *error)
{
    aw_integral own = {kernel, list->oscillations.count};
    for (int i = (int)fmax(list->oscillations.count - RECENT, 0); i < list->oscillations.count; i++)
        if (memcmp((const char *)&list->oscillations.items[i], (const char *)oscillation,
                   sizeof *oscillation) == 0)
            own.oscillation = i;
    if (own.oscillation == list->oscillations.count)
        AW_APPEND(pool, list->oscillations, *oscillation);
    *out = list->integrals.count;
    for (int i = (int)fmax(list->integrals.count - RECENT, 0); i < list->integrals.count; i++)
        if (memcmp(&list->integrals.items[i], &own, sizeof own) == 0)
            *out = i;
    if (*out == list->integrals.count)
        AW_APPEND(pool, list->integrals, own);
    return AW_OK;
}

aw_status aw_integrals_add(aw_pool *pool, aw_integrals *list, int kernel,
                           const aw_oscillation *oscillation, aw_summand summand, aw_error *error)
{
    if (summand.factor == 0 || (oscillation->offset == 0 && oscillation->order > 0))
        return AW_OK;
    AW_TRY(aw_integrals_find(pool, list, kernel, oscillation, &summand.integral, error));
    AW_APPEND(pool, list->summands, summand);
    return AW_OK;
}

static unsigned needs_of(int solved, bool fluid)
{
    const char *name = aw_quantity_names[solved];
    if (!aw_quantity_kind_of(solved).space_derivatives)
        return 1U << (name[1] == 'r' ? AW_RADIAL : name[1] == 'z' ? AW_VERTICAL : AW_HOOP);
    unsigned normal = 1U << AW_RR | 1U << AW_TT | 1U << AW_ZZ;
    unsigned tensor = fluid                                  ? 1U << AW_ZZ
                      : solved == AW_P || name[1] == name[2] ? normal
                      : name[2] == 't'                       ? 1U << AW_RT
                      : name[1] == 'r'                       ? 1U << AW_RZ
                                                             : 1U << AW_TZ;
    return tensor << AW_FIELD_TENSOR;
}

void aw_integrals_needed(const aw_model *model, const aw_columns *columns, const int *materials,
                         bool turned, unsigned *needs)
{
    for (const aw_column *c = columns->items; c < columns->items + columns->count; c++) {
        double azimuth = model->stations.items[c->station].azimuth;
        aw_quantity_sum sum = aw_quantity_turned(c->quantity, turned ? azimuth : 0, azimuth);
        for (int i = 0; i < AW_SUMMANDS; i++)
            if (sum.factor[i] != 0)
                needs[c->station] |= needs_of(
                    sum.solved[i], model->materials.items[materials[c->station]].medium.fluid);
    }
}
