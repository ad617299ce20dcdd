#include "formats/dynatest.h"

#include "base/limits.h"
#include "text/numbers.h"

#include <math.h>
#include <string.h>

enum {
    HEADER_LINES = 40,
    LAST_DROP = 999,
    FIRST_SAMPLE = 1001,
    ALONG = 5020,
    ACROSS,
    HISTORY = 5185,
    STATION = 5301,
    TEMPERATURES = 5303
};

typedef struct {
    aw_drops *out;
    const aw_row *row, *end;
    int slots[AW_MAX_SENSORS]; /* of the sensors that there are, from 0 */
    double offsets[AW_MAX_SENSORS];
    aw_drop next;
    const aw_row *empty; /* the start of a station that has no drop yet */
} reader;

#define REFUSE(row, format, ...) \
    AW_REFUSE("%s:%d: " format, in->out->path, (row)->line, __VA_ARGS__)

static bool has_line(const char *text, const char *kind)
{
    for (const char *at = text; (at = strstr(at, kind)); at++)
        if ((at == text || strchr("\n\"", at[-1])) && at[4] && strchr(",;\t\" ", at[4]))
            return true;
    return false;
}

/* A table whose first column counts from 5001 has every number; this format skips some. */
bool aw_is_dynatest(const char *text)
{
    const char *start = text + strspn(text, " \n\"");
    return strncmp(start, "5001", 4) == 0 && has_line(start, "5001") &&
           (has_line(start, "5020") || has_line(start, "5301") || strstr(start, "Fwd")) &&
           !has_line(start, "5019");
}

static aw_status read_sensors(reader *in, aw_error *error)
{
    const aw_row *row = in->row,
                 *across =
                     row + 1 < in->end && aw_drops_number(row + 1, 0) == ACROSS ? row + 1 : NULL;
    in->next.radius = aw_drops_number(row, 1) / 1000;
    in->next.sensors = 0;
    if (!(in->next.radius > 0))
        return REFUSE(row, "the plate's radius is '%s'; give it in mm", aw_row_cell(row, 1));
    for (int k = 2; k < row->width; k++) {
        double x = aw_drops_number(row, k), y = across ? aw_drops_number(across, k) : 0;
        if (isnan(x))
            continue;
        if (in->next.sensors == AW_MAX_SENSORS)
            return REFUSE(row, "this passes the limit of %d sensors; mark the rest N0",
                          AW_MAX_SENSORS);
        in->slots[in->next.sensors] = k - 2;
        in->offsets[in->next.sensors++] = hypot(x, isnan(y) ? 0 : y) / 1000;
    }
    /* Some writers fill the slots of absent sensors with zeros. */
    while (in->next.sensors > 1 && in->offsets[in->next.sensors - 1] == 0 && in->offsets[0] == 0)
        in->next.sensors--;
    return AW_OK;
}

static aw_status begin_station(reader *in, const aw_row *first, aw_error *error)
{
    static const double metres[] = {0, 0, 1, 1000, 1000, 0.3048, 0.9144, 1609.344, 1609.344};
    const aw_row *row = in->row;
    aw_drops *out = in->out;
    if (in->empty)
        AW_TRY(aw_texts_add(&out->pool, &out->warnings, error,
                            "%s:%d: this station has no drops, and is left out", out->path,
                            in->empty->line));
    in->empty = row - first < HEADER_LINES ? NULL : row;
    double unit = aw_drops_number(row, 4), distance = aw_drops_number(row, 5);
    bool known = unit >= 2 && unit < AW_COUNT(metres) && !isnan(distance);
    in->next.place = out->list.count ? out->list.items[out->list.count - 1].place + 1 : 0;
    in->next.temperature = NAN;
    return aw_pool_print(&out->pool, &in->next.station, error, "%s",
                         known ? aw_exact(aw_rounded(distance * metres[(int)unit], 12)).text
                               : aw_row_cell(row, 5));
}

/* A file that ends in the middle of its last number leaves that line shorter than the one before.
 */
static bool is_cut_short(const reader *in, const aw_row *row)
{
    size_t length = strcspn(row->text, "\n"), before = strcspn(row[-1].text, "\n");
    return row + 1 == in->end && !row->text[length] && row->width == row[-1].width &&
           length < before && strncmp(row->text, row[-1].text, 1) == 0 && strstr(row->text, ", ");
}

/* The force and the deflections of a drop, or of a sample. */
static aw_status read_values(const reader *in, const aw_row *row, double *values, aw_error *error)
{
    int count = in->next.sensors;
    if (!count || !in->next.station)
        return REFUSE(row, "this drop comes before %s; restore the file's header",
                      count ? "any station (a line 5301)" : "the sensors' offsets (a line 5020)");
    if (row->width < 2 + count || is_cut_short(in, row))
        return REFUSE(row,
                      "this line is cut off before the last of its %d deflections; remove the "
                      "station, or copy the file again",
                      count);
    bool slotted = row->width > 2 + in->slots[count - 1];
    for (int k = -1; k < count; k++) {
        int cell = 2 + (k >= 0 && slotted ? in->slots[k] : k);
        double value = aw_drops_number(row, cell);
        if (isnan(value) && (k < 0 || (*row->cells[cell] && *row->cells[cell] != 'N')))
            return REFUSE(row, "'%s' is no number; correct it, or remove the line",
                          aw_phrase_of("%s", row->cells[cell]).text);
        values[k + 1] = k < 0 ? 1e3 * value * M_PI * pow(in->next.radius, 2) : value / 1e6;
    }
    return AW_OK;
}

static aw_status read_drop(reader *in, int number, aw_error *error)
{
    double values[1 + AW_MAX_SENSORS] = {0};
    AW_TRY(read_values(in, in->row, values, error));
    aw_drop drop = in->next;
    drop.number = number;
    drop.line = in->row->line;
    drop.force = values[0];
    drop.deflections = values + 1;
    drop.offsets = in->offsets;
    in->empty = NULL;
    return aw_drops_add(in->out, drop, error);
}

/* Its samples' numbers may run into those of other kinds of line, so they are taken here. */
static aw_status read_history(reader *in, aw_error *error)
{
    const aw_row *head = in->row;
    aw_drops *out = in->out;
    double number = aw_drops_number(head, head->width - 4),
           count = aw_drops_number(head, head->width - 3),
           step = aw_drops_number(head, head->width - 2);
    if (aw_drops_number(head, head->width - 1) != -1)
        return AW_OK;
    if (!(count >= 2 && step > 0 && number >= 1 && number <= LAST_DROP))
        return REFUSE(
            head,
            "a line %d ends with the drop, the count of samples, their step and -1; correct it",
            HISTORY);
    aw_drop_history history = {in->next.station, (int)number, head->line, 2 + in->next.sensors};
    for (int i = 0; i < count; i++) {
        double values[1 + AW_MAX_SENSORS] = {0};
        if (in->row + 1 == in->end || aw_drops_number(in->row + 1, 0) != FIRST_SAMPLE + i)
            return REFUSE(in->row,
                          "the history from line %d is cut off after %d of its %g samples; remove "
                          "it, or copy the file again",
                          head->line, i, count);
        AW_TRY(read_values(in, ++in->row, values, error));
        AW_APPEND(&out->pool, history.samples, i * step / 1e6);
        for (int k = 0; k + 1 < history.width; k++)
            AW_APPEND(&out->pool, history.samples, values[k]);
    }
    aw_drop_history_orient(&history);
    AW_APPEND(&out->pool, out->histories, history);
    return AW_OK;
}

aw_status aw_dynatest_read(const aw_spreadsheet *sheet, aw_drops *out, aw_error *error)
{
    const aw_row *first = sheet->rows.items;
    reader state = {out, first, first + sheet->rows.count}, *in = &state;
    for (; in->row < in->end; in->row++) {
        double kind = aw_drops_number(in->row, 0), degrees = aw_drops_number(in->row, 2);
        if (kind == ALONG)
            AW_TRY(read_sensors(in, error));
        else if (kind == STATION)
            AW_TRY(begin_station(in, first, error));
        else if (kind == TEMPERATURES)
            in->next.temperature =
                aw_drops_number(in->row, 1) == 1 ? (degrees - 32) / 1.8 : degrees;
        else if (kind == HISTORY)
            AW_TRY(read_history(in, error));
        else if (kind >= 1 && kind <= LAST_DROP && in->row > first)
            AW_TRY(read_drop(in, (int)kind, error));
    }
    if (in->empty)
        return REFUSE(in->empty,
                      "the file is cut off before this station's drops; remove its line %d, or "
                      "copy the file again",
                      STATION);
    if (!out->list.count && !out->histories.count)
        return AW_REFUSE("%s:%d: the file is cut off before any drop; copy it again", out->path,
                         sheet->rows.count ? in->end[-1].line : 1);
    return AW_OK;
}

static aw_status tabulate(const aw_spreadsheet *sheet, int block, aw_drops *drops, aw_table *out,
                          aw_error *error)
{
    const aw_drop_history *history = NULL;
    AW_TRY(aw_dynatest_read(sheet, drops, error));
    AW_TRY(aw_drops_history(drops, block, &history, error));
    out->width = history->width;
    out->header_line = history->line;
    out->deflectometer = true;
    out->separator = ',';
    out->decimal_mark = '.';
    AW_NEW(&out->pool, out->names, out->width);
    AW_NEW(&out->pool, out->units, out->width);
    for (int k = 0; k < out->width; k++) {
        AW_TRY(aw_pool_print(&out->pool, &out->names[k], error,
                             k > 1 ? "d%d"
                             : k   ? "force"
                                   : "time",
                             k - 1));
        out->units[k] = k > 1 ? "um" : k ? "N" : "s";
    }
    for (int i = 0; i < history->samples.count / out->width; i++) {
        aw_row row = {history->line + 1 + i, out->width, ""};
        AW_NEW(&out->pool, row.cells, out->width);
        for (int k = 0; k < out->width; k++)
            AW_TRY(aw_pool_print(
                &out->pool, &row.cells[k], error, "%s",
                aw_exact(
                    aw_rounded(history->samples.items[i * out->width + k] * (k > 1 ? 1e6 : 1), 14))
                    .text));
        AW_APPEND(&out->pool, out->rows, row);
    }
    return AW_OK;
}

aw_status aw_dynatest_history(const aw_spreadsheet *sheet, int block, aw_table *out,
                              aw_error *error)
{
    aw_drops drops = {.path = out->path};
    aw_status status = tabulate(sheet, block, &drops, out, error);
    aw_pool_clear(&drops.pool);
    return status;
}
