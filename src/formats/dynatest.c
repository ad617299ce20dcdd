#include "formats/dynatest.h"

#include "base/geometry.h"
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
    ROAD = 5023,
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
    double station_unit; /* in metres, if it is not the one that the stations state; or NaN */
    bool thermometer;    /* whether the asphalt's temperature was measured at all */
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
        y = isnan(y) ? 0 : y;
        in->offsets[in->next.sensors++] = (x < fabs(y) ? -1 : 1) * hypot(x, y) / 1000;
    }
    /* Some writers fill the slots of absent sensors with zeros. */
    while (in->next.sensors > 1 && in->offsets[in->next.sensors - 1] == 0 && in->offsets[0] == 0)
        in->next.sensors--;
    return AW_OK;
}

/* The length of a unit of distance, by its code; NaN if it is none. */
static double metres_of(double code)
{
    static const double metres[] = {NAN, NAN, 1, 1000, 1000, 0.3048, 0.9144, 1609.344, 1609.344};
    return code >= 0 && code < AW_COUNT(metres) ? metres[(int)code] : NAN;
}

/* Whether most stations would lie on the road, in that unit. */
static bool are_on_road(const aw_numbers *stations, double unit, aw_range road)
{
    double slack = 0.05 * (road.high - road.low) + 1;
    int within = 0;
    for (int k = 0; k < stations->count; k++)
        within += stations->items[k] * unit >= road.low - slack &&
                  stations->items[k] * unit <= road.high + slack;
    return 2 * within > stations->count;
}

static double usual_step(const aw_numbers *stations)
{
    int count = 0;
    aw_numbers_sort(stations);
    for (int k = 1; k < stations->count; k++) {
        double step = stations->items[k] - stations->items[k - 1];
        if (step > 0)
            stations->items[count++] = step;
    }
    aw_numbers_sort(&(aw_numbers){stations->items, count});
    return count ? stations->items[(count - 1) / 2] : 0;
}

/* Some programs write metres or feet under the code of kilometres or miles. */
static aw_status find_station_unit(reader *in, aw_error *error)
{
    static const double furthest_apart = 5000; /* in metres, for the stations of one road */
    AW_SCRATCH(scratch);
    aw_numbers stations = {0};
    aw_range road = {NAN, NAN};
    double stated = NAN;
    int line = 0;
    for (const aw_row *row = in->row; row < in->end; row++) {
        double kind = aw_drops_number(row, 0), from = aw_drops_number(row, 4),
               to = aw_drops_number(row, 5);
        if (kind == ROAD && !line && from != to) {
            double unit = metres_of(aw_drops_number(row, 2));
            road = (aw_range){unit * fmin(from, to), unit * fmax(from, to)};
            line = row->line;
        } else if (kind == STATION && !isnan(to)) {
            stated = metres_of(from);
            AW_APPEND(&scratch, stations, to);
        }
    }
    double small = stated > 1000 ? 0.3048 : 1;
    const char *name = small == 1 ? "metres" : "feet", *large = small == 1 ? "km" : "miles";
    if (!(stated >= 1000) || are_on_road(&stations, stated, road))
        return AW_OK;
    if (are_on_road(&stations, small, road)) {
        in->station_unit = small;
        return aw_texts_add(
            &in->out->pool, &in->out->warnings, error,
            "%s:%d: the stations say that they are in %s, but only in %s do they "
            "lie on the road that this line gives, from %g to %g m, so they are read "
            "as %s; check them against your log",
            in->out->path, line, large, name, road.low, road.high, name);
    }
    double step = usual_step(&stations);
    if (step * stated <= furthest_apart)
        return AW_OK;
    return aw_texts_add(&in->out->pool, &in->out->warnings, error,
                        "%s: the stations are read in %s, as they say, and so lie %g %s apart; if "
                        "they are in %s, make the fifth field of each line %d %d",
                        in->out->path, large, step, large, name, STATION, small == 1 ? 2 : 5);
}

/* The asphalt's temperature, and then the surface's, in degrees Celsius. */
static double temperature_of(const aw_row *row, int cell)
{
    double degrees = aw_drops_number(row, cell);
    return aw_drops_number(row, 1) == 1 ? (degrees - 32) / 1.8 : degrees;
}

/* Some programs write 0.0 for what was not measured. It is a reading only if other stations have
 * one, and the surface is nearly as cold. */
static double asphalt_temperature(const reader *in)
{
    static const double most_warmer = 8; /* in degrees, of the surface */
    double asphalt = temperature_of(in->row, 2);
    bool missing = aw_drops_number(in->row, 2) == 0 &&
                   (!in->thermometer || temperature_of(in->row, 3) - asphalt > most_warmer);
    return missing ? NAN : asphalt;
}

static void read_temperatures(reader *in)
{
    bool measured = aw_drops_number(in->row, 3) != 0 || aw_drops_number(in->row, 4) != 0;
    in->next.temperature = asphalt_temperature(in);
    in->next.surface_temperature = measured ? temperature_of(in->row, 3) : NAN;
    in->next.air_temperature = measured ? temperature_of(in->row, 4) : NAN;
}

static aw_status begin_station(reader *in, const aw_row *first, aw_error *error)
{
    const aw_row *row = in->row;
    aw_drops *out = in->out;
    if (in->empty)
        AW_TRY(aw_texts_add(&out->pool, &out->warnings, error,
                            "%s:%d: this station has no drops, and is left out", out->path,
                            in->empty->line));
    in->empty = row - first < HEADER_LINES ? NULL : row;
    double unit = isnan(in->station_unit) ? metres_of(aw_drops_number(row, 4)) : in->station_unit,
           distance = unit * aw_drops_number(row, 5);
    in->next.place = out->list.count ? out->list.items[out->list.count - 1].place + 1 : 0;
    in->next.temperature = in->next.surface_temperature = in->next.air_temperature = NAN;
    return aw_pool_print(&out->pool, &in->next.station, error, "%s",
                         !isnan(distance) ? aw_exact(aw_rounded(distance, 12)).text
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
    reader state = {out, first, first + sheet->rows.count, .next = aw_drop_unknown(),
                    .station_unit = NAN},
           *in = &state;
    AW_TRY(find_station_unit(in, error));
    for (const aw_row *row = first; row < in->end; row++)
        in->thermometer |=
            aw_drops_number(row, 0) == TEMPERATURES && fabs(aw_drops_number(row, 2)) > 0;
    for (; in->row < in->end; in->row++) {
        double kind = aw_drops_number(in->row, 0);
        if (kind == ALONG)
            AW_TRY(read_sensors(in, error));
        else if (kind == STATION)
            AW_TRY(begin_station(in, first, error));
        else if (kind == TEMPERATURES)
            read_temperatures(in);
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
