#include "case/columns.h"

#include "case/quantity.h"

aw_status aw_columns_add(aw_model *model, int station, int material, aw_columns *out,
                         aw_error *error)
{
    static const int usual[] = {AW_UR, AW_UT, AW_UZ, AW_P};
    const aw_station *own = &model->stations.items[station];
    const aw_choices *asked = &model->output.quantities;
    bool fluid = model->materials.items[material].medium.fluid;
    for (int k = 0; k < (asked->items ? asked->count : AW_COUNT(usual)); k++) {
        aw_column column = {NULL, station, asked->items ? asked->items[k] : usual[k]};
        const char *name = aw_quantity_names[column.quantity],
                   *where = aw_station_singularity(model, station, column.quantity);
        if (!aw_model_records(model, column.quantity, fluid))
            continue;
        if (fluid && aw_quantities_alike(column.quantity, AW_ERR))
            return AW_REFUSE_AT(model, AW_KEY("receivers.%d", own->receiver),
                                "receiver '%s' is in a fluid, which has no strain %s; ask for p, "
                                "or set the receiver's material to a solid",
                                own->name, name);
        if (where)
            AW_TRY(AW_WARN(
                model, "singular-receiver",
                "receiver '%s' is on %s, so the tolerance does not hold for it; move it a little",
                own->name, where));
        AW_TRY(aw_pool_print(model->pool, &column.name, error, "%s.%s", own->name, name));
        AW_APPEND(model->pool, *out, column);
    }
    return AW_OK;
}
