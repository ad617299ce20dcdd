#include "case/columns.h"

#include "case/quantity.h"

static aw_status append(aw_model *model, aw_column column, const char *name, int parts,
                        aw_columns *out, aw_error *error)
{
    bool received = column.station < model->stations.count;
    for (int part = 0; part < parts; part++) {
        AW_TRY(aw_pool_print(model->pool, &column.name, error, "%s%s%s%s",
                             received ? model->stations.items[column.station].name : "",
                             received ? "." : "", name,
                             parts == 1 ? ""
                             : part     ? ".imag"
                                        : ".real"));
        AW_APPEND(model->pool, *out, column);
    }
    return AW_OK;
}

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
        AW_TRY(append(model, column, name, aw_analysis_of(model)->parts, out, error));
    }
    return AW_OK;
}

static bool has_part(const aw_columns *solved, int station, int quantity)
{
    for (int c = solved->count - 1; c >= 0 && solved->items[c].station == station; c--)
        if (solved->items[c].quantity == quantity)
            return true;
    return false;
}

aw_status aw_columns_complete(aw_model *model, aw_columns *columns, aw_columns *solved,
                              aw_error *error)
{
    for (int c = 0; c < columns->count; c++) {
        const aw_column own = columns->items[c];
        int parts[AW_MOST_PARTS], count = aw_quantity_parts(own.quantity, parts);
        for (int i = 0; i < count; i++)
            if (!has_part(solved, own.station, parts[i]))
                AW_APPEND(model->pool, *solved, (aw_column){own.name, own.station, parts[i]});
    }
    for (int q = AW_VERTICAL_STIFFNESS; q <= AW_CONTACT_FORCE; q++)
        if (q == AW_CONTACT_FORCE ? aw_has_drop(model) : aw_has_impedance(model))
            AW_TRY(append(model, (aw_column){NULL, model->stations.count, q}, aw_quantity_names[q],
                          q == AW_CONTACT_FORCE ? 1 : 2, columns, error));
    return AW_OK;
}
