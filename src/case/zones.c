#include "case/zones.h"

#include "text/numbers.h"

aw_status aw_zones_of_rings(aw_pool *pool, const aw_model *model, double z, aw_zone **zones,
                            int *count, aw_error *error)
{
    aw_numbers radii = {0};
    AW_APPEND(pool, radii, INFINITY);
    for (int i = 0; i < 2 * model->domain.regions.count; i++) {
        const aw_range span = model->domain.regions.items[i / 2].r;
        double r = i % 2 ? span.high : span.low;
        if (r > 0 && r < AW_NO_END && !(r >= model->domain.radius))
            AW_APPEND(pool, radii, r);
    }
    aw_numbers_sort(&radii);
    AW_NEW(pool, *zones, radii.count);
    *count = 0;
    double inner = 0;
    for (int i = 0; i < radii.count; i++) {
        double outer = radii.items[i];
        if (isfinite(outer) && !aw_are_apart(inner, outer))
            continue;
        aw_point within = {fmin((inner + outer) / 2, inner * (1 + 1e-7) + 1e-12), z};
        int material = aw_model_material_at(model, within);
        if (*count && (*zones)[*count - 1].material == material)
            (*zones)[*count - 1].span.high = outer;
        else
            (*zones)[(*count)++] = (aw_zone){{inner, outer}, material};
        inner = outer;
    }
    return AW_OK;
}

bool aw_is_one_bed(const aw_model *model)
{
    const aw_layer *layers = model->domain.layers.items;
    bool same = !layers->to && model->strata.count <= 1;
    for (int i = 0; i < model->domain.layers.count; i++)
        same = same && layers[i].index == layers->index && !aw_given(layers[i].bond);
    return same;
}
