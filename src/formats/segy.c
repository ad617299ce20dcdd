#include "formats/segy.h"

#include "base/file.h"

#include <math.h>
#include <segyio/segy.h>
#include <stdint.h>

enum { LINE = 80 };

/* The headers hold whole numbers. This is the least power of ten that makes every value one, up to
 * 10,000 and as far as they fit. */
static double scale_for(double scale, double value)
{
    while (scale < 1e4 && fabs(value * scale - round(value * scale)) > 1e-6)
        scale *= 10;
    return scale;
}

static void find_scales(const aw_gather *gather, double *level, double *upright)
{
    double reach = fmax(hypot(gather->source_x, gather->source_y), fabs(gather->source_z));
    *level = scale_for(scale_for(1, gather->source_x), gather->source_y);
    *upright = 1e4;
    for (const aw_trace *t = gather->traces.items; t < gather->traces.items + gather->traces.count;
         t++) {
        *level = scale_for(scale_for(*level, t->x), t->y);
        reach = fmax(reach, fmax(hypot(t->x, t->y), fabs(t->z)));
    }
    while (*upright > 1 && reach * *upright > 2e9)
        *upright /= 10;
    *level = fmin(*level, *upright);
}

static int write_headers(segy_file *file, const aw_gather *gather)
{
    char text[SEGY_TEXT_HEADER_SIZE + 1], binary[SEGY_BINARY_HEADER_SIZE] = {0};
    for (int i = 0; i < SEGY_TEXT_HEADER_SIZE / LINE; i++)
        aw_print(text + i * LINE, LINE + 1, "C%2d %-76.76s", i + 1,
                 i == 37   ? "OFFSET (37): THE HORIZONTAL DISTANCE, ROUNDED TO WHOLE METRES"
                 : i == 38 ? "SEG Y REV1"
                 : i == 39 ? "END TEXTUAL HEADER"
                 : i < gather->lines.count ? gather->lines.items[i]
                                           : "");
    const int fields[][2] = {{SEGY_BIN_TRACES, gather->traces.count < AW_SEGY_MOST
                                                   ? gather->traces.count
                                                   : AW_SEGY_MOST},
                             {SEGY_BIN_INTERVAL, gather->microseconds},
                             {SEGY_BIN_SAMPLES, gather->samples},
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

static int write_trace(segy_file *file, const aw_gather *gather, int index, double level,
                       double upright, float *samples)
{
    const aw_trace *t = &gather->traces.items[index];
    const double fields[][2] = {{SEGY_TR_SEQ_LINE, index + 1},
                                {SEGY_TR_SEQ_FILE, index + 1},
                                {SEGY_TR_FIELD_RECORD, 1},
                                {SEGY_TR_NUMBER_ORIG_FIELD, t->receiver},
                                {SEGY_TR_TRACE_ID, t->code},
                                {SEGY_TR_MEASURE_UNIT, t->unit},
                                {SEGY_TR_OFFSET, t->offset},
                                {SEGY_TR_RECV_GROUP_ELEV, t->z * upright},
                                {SEGY_TR_SOURCE_DEPTH, -gather->source_z * upright},
                                {SEGY_TR_ELEV_SCALAR, -upright},
                                {SEGY_TR_SOURCE_GROUP_SCALAR, -level},
                                {SEGY_TR_SOURCE_X, gather->source_x * level},
                                {SEGY_TR_SOURCE_Y, gather->source_y * level},
                                {SEGY_TR_GROUP_X, t->x * level},
                                {SEGY_TR_GROUP_Y, t->y * level},
                                {SEGY_TR_COORD_UNITS, 1},
                                {SEGY_TR_SAMPLE_COUNT, gather->samples},
                                {SEGY_TR_SAMPLE_INTER, gather->microseconds}};
    char header[SEGY_TRACE_HEADER_SIZE] = {0};
    int failed = 0, bytes = segy_trsize(SEGY_IEEE_FLOAT_4_BYTE, gather->samples);
    for (int k = 0; k < AW_COUNT(fields); k++)
        failed = failed || segy_set_field(header, (int)fields[k][0], (int32_t)lround(fields[k][1]));
    for (int row = 0; row < gather->samples; row++)
        samples[row] = (float)t->samples[row];
    long first = SEGY_TEXT_HEADER_SIZE + SEGY_BINARY_HEADER_SIZE;
    return failed || segy_from_native(SEGY_IEEE_FLOAT_4_BYTE, gather->samples, samples) ||
           segy_write_traceheader(file, index, header, first, bytes) ||
           segy_writetrace(file, index, samples, first, bytes);
}

aw_status aw_segy_write(const char *path, const aw_gather *gather, aw_error *error)
{
    AW_SCRATCH(scratch);
    float *samples = NULL;
    double level = 1, upright = 1;
    AW_NEW(&scratch, samples, gather->samples);
    find_scales(gather, &level, &upright);
    segy_file *file = segy_open(path, "w+b");
    if (!file)
        return aw_write_failed(path, error);
    int failed = write_headers(file, gather);
    for (int k = 0; k < gather->traces.count && !failed; k++)
        failed = write_trace(file, gather, k, level, upright, samples);
    failed = segy_close(file) || failed;
    return failed ? aw_write_failed(path, error) : AW_OK;
}
