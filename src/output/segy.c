#include "output/segy.h"

#include "base/file.h"

#include <segyio/segy.h>
#include <stdint.h>

enum { MOST = 32767, LINE = 80 };

aw_status aw_segy_check(const aw_model *model, aw_error *error)
{
    double microseconds = 1e6 * model->output.interval;
    if (model->output.segy && (fabs(microseconds - round(microseconds)) > 1e-6 * microseconds ||
                               microseconds > MOST || aw_model_rows(model) > MOST))
        return AW_REFUSE_AT(model, "output.segy",
                            "SEG-Y holds up to %d samples, a whole number of up to %d microseconds "
                            "apart, and this has %d, %g us apart; change output.interval",
                            MOST, MOST, aw_model_rows(model), microseconds);
    return AW_OK;
}

static int write_headers(segy_file *file, const aw_result *result, int interval)
{
    static const char *const lines[] = {
        ("SYNTHETIC RECEIVER HISTORIES FROM AXIWAVE " AW_VERSION),
        "ONE TRACE FOR EACH COLUMN OF RECEIVERS.CSV, IN THE SAME ORDER AND IN SI UNITS",
        "R: GROUP X (BYTE 81), SOURCE X (73), WITH THE SCALAR AT 71",
        "Z, POSITIVE UP: RECEIVER ELEVATION (41), WITH THE SCALAR AT 69; SOURCE DEPTH (49)",
        "RECEIVER NUMBER: BYTE 13"};
    char text[SEGY_TEXT_HEADER_SIZE + 1], binary[SEGY_BINARY_HEADER_SIZE] = {0};
    for (int i = 0; i < SEGY_TEXT_HEADER_SIZE / LINE; i++)
        aw_print(text + i * LINE, LINE + 1, "C%2d %-76.76s", i + 1,
                 i < AW_COUNT(lines) ? lines[i]
                 : i == 38           ? "SEG Y REV1"
                 : i == 39           ? "END TEXTUAL HEADER"
                                     : "");
    const int fields[][2] = {
        {SEGY_BIN_TRACES, result->columns.count < MOST ? result->columns.count : MOST},
        {SEGY_BIN_INTERVAL, interval},
        {SEGY_BIN_SAMPLES, result->rows},
        {SEGY_BIN_FORMAT, SEGY_IEEE_FLOAT_4_BYTE},
        {SEGY_BIN_MEASUREMENT_SYSTEM, 1},
        {SEGY_BIN_SEGY_REVISION, 0x100},
        {SEGY_BIN_TRACE_FLAG, 1}};
    int failed = segy_write_textheader(file, 0, text);
    for (int k = 0; k < AW_COUNT(fields); k++)
        failed = failed || segy_set_bfield(binary, fields[k][0], fields[k][1]);
    return failed || segy_write_binheader(file, binary) ||
           segy_set_format(file, SEGY_IEEE_FLOAT_4_BYTE);
}

static int write_trace(segy_file *file, const aw_result *result, const aw_model *model, int column,
                       int interval, double scale, float *samples)
{
    int station = result->columns.items[column].station;
    aw_point at = model->stations.items[station].at;
    aw_point source = {aw_or(model->loads.items[0].r, 0), aw_or(model->loads.items[0].z, 0)};
    const double fields[][2] = {{SEGY_TR_SEQ_LINE, column + 1},
                                {SEGY_TR_SEQ_FILE, column + 1},
                                {SEGY_TR_FIELD_RECORD, 1},
                                {SEGY_TR_NUMBER_ORIG_FIELD, station + 1},
                                {SEGY_TR_TRACE_ID, 1},
                                {SEGY_TR_OFFSET, hypot(at.r - source.r, at.z - source.z)},
                                {SEGY_TR_RECV_GROUP_ELEV, at.z * scale},
                                {SEGY_TR_SOURCE_DEPTH, -source.z * scale},
                                {SEGY_TR_ELEV_SCALAR, -scale},
                                {SEGY_TR_SOURCE_GROUP_SCALAR, -scale},
                                {SEGY_TR_SOURCE_X, source.r * scale},
                                {SEGY_TR_GROUP_X, at.r * scale},
                                {SEGY_TR_COORD_UNITS, 1},
                                {SEGY_TR_SAMPLE_COUNT, result->rows},
                                {SEGY_TR_SAMPLE_INTER, interval}};
    char header[SEGY_TRACE_HEADER_SIZE] = {0};
    int failed = 0, bytes = segy_trsize(SEGY_IEEE_FLOAT_4_BYTE, result->rows);
    for (int k = 0; k < AW_COUNT(fields); k++)
        failed = failed || segy_set_field(header, (int)fields[k][0], (int32_t)lround(fields[k][1]));
    for (int row = 0; row < result->rows; row++)
        samples[row] = (float)aw_result_history(result, column)[row];
    long first = SEGY_TEXT_HEADER_SIZE + SEGY_BINARY_HEADER_SIZE;
    return failed || segy_from_native(SEGY_IEEE_FLOAT_4_BYTE, result->rows, samples) ||
           segy_write_traceheader(file, column, header, first, bytes) ||
           segy_writetrace(file, column, samples, first, bytes);
}

aw_status aw_segy_write(const char *path, const aw_result *result, const aw_model *model,
                        aw_error *error)
{
    AW_SCRATCH(scratch);
    float *samples = NULL;
    AW_NEW(&scratch, samples, result->rows);
    double reach = fmax(fabs(aw_or(model->loads.items[0].r, 0)),
                        fabs(aw_or(model->loads.items[0].z, 0))),
           scale = 10000;
    for (int i = 0; i < model->stations.count; i++)
        reach = fmax(
            reach, fmax(fabs(model->stations.items[i].at.r), fabs(model->stations.items[i].at.z)));
    while (scale > 1 && reach * scale > 2e9)
        scale /= 10;
    segy_file *file = segy_open(path, "w+b");
    if (!file)
        return aw_write_failed(path, error);
    int interval = (int)lround(1e6 * model->output.interval),
        failed = write_headers(file, result, interval);
    for (int c = 0; c < result->columns.count && !failed; c++)
        failed = write_trace(file, result, model, c, interval, scale, samples);
    failed = segy_close(file) || failed;
    return failed ? aw_write_failed(path, error) : AW_OK;
}
