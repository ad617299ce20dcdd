#include "output/traces.h"

#include "case/quantity.h"
#include "formats/segy.h"

aw_status aw_traces_check(const aw_model *model, aw_error *error)
{
    double microseconds = 1e6 * model->output.interval;
    if (model->output.segy && (fabs(microseconds - round(microseconds)) > 1e-6 * microseconds ||
                               microseconds > AW_SEGY_MOST || aw_model_rows(model) > AW_SEGY_MOST))
        return AW_REFUSE_AT(model, "output.segy",
                            "SEG-Y holds up to %d samples, a whole number of up to %d microseconds "
                            "apart, and this has %d, %g us apart; change output.interval",
                            AW_SEGY_MOST, AW_SEGY_MOST, aw_model_rows(model), microseconds);
    return AW_OK;
}

static int code_of(int quantity)
{
    if (quantity == AW_P)
        return AW_SEGY_PRESSURE;
    if (aw_quantity_kind_of(quantity).space_derivatives)
        return AW_SEGY_OWN_CODES + quantity;
    char along = aw_quantity_names[quantity][1];
    return along == 'z'                   ? AW_SEGY_VERTICAL
           : along == 't' || along == 'y' ? AW_SEGY_CROSS_LINE
                                          : AW_SEGY_IN_LINE;
}

static int unit_of(int quantity)
{
    aw_quantity_kind kind = aw_quantity_kind_of(quantity);
    return !kind.space_derivatives ? AW_SEGY_METRE + kind.time_derivatives
           : *kind.unit            ? AW_SEGY_PASCAL
                                   : 0;
}

aw_status aw_traces_write(const char *path, const aw_result *result, const aw_model *model,
                          aw_error *error)
{
    static const char *const lines[] = {
        ("SYNTHETIC RECEIVER HISTORIES FROM AXIWAVE " AW_VERSION),
        "ONE TRACE FOR EACH COLUMN OF RECEIVERS.CSV, IN THE SAME ORDER AND IN SI UNITS",
        "X (OR R), Y: GROUP (BYTES 81, 85), SOURCE (73, 77), WITH THE SCALAR AT 71",
        "Z, POSITIVE UP: RECEIVER ELEVATION (41), SOURCE DEPTH (49), SCALAR AT 69",
        "RECEIVER NUMBER: BYTE 13. UNIT: BYTE 203. TRACE CODE: BYTE 29"};
    AW_SCRATCH(scratch);
    aw_gather gather = {.samples = result->rows,
                        .microseconds = (int)lround(1e6 * model->output.interval),
                        .source_x =
                            aw_or(model->loads.items[0].r, 0) + aw_or(model->loads.items[0].x, 0),
                        .source_y = aw_or(model->loads.items[0].y, 0),
                        .source_z = aw_or(model->loads.items[0].z, 0)};
    for (int k = 0; k < AW_COUNT(lines); k++)
        AW_APPEND(&scratch, gather.lines, lines[k]);
    for (int c = 0; c < result->received; c++) {
        const aw_column *column = &result->columns.items[c];
        const aw_station *station = &model->stations.items[column->station];
        double at[3], ring = aw_or(model->loads.items[0].r, 0);
        aw_station_place(station, at);
        /* From a ring, or along the line of plane strain, the offset has a sign. */
        double offset = ring != 0 || aw_is_plane(model)
                            ? station->at.r - ring
                            : hypot(at[0] - gather.source_x, at[1] - gather.source_y);
        aw_trace trace = {aw_result_history(result, c),
                          column->station + 1,
                          code_of(column->quantity),
                          unit_of(column->quantity),
                          at[0],
                          at[1],
                          at[2],
                          offset};
        AW_APPEND(&scratch, gather.traces, trace);
        AW_TRY(aw_texts_add(&scratch, &gather.lines, error, "CODE %d: %s", trace.code,
                            aw_quantity_names[column->quantity]));
    }
    return aw_segy_write(path, &gather, error);
}
