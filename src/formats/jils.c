#include "formats/jils.h"

#include "base/limits.h"
#include "text/numbers.h"
#include "text/words.h"

#include <math.h>
#include <string.h>

static const double kip = 4448.2216152605, mil = 25.4e-6;

/* The cells of a row of peaks. The sensors follow the load, and the temperature ends it. */
enum { STATION, LANE, DISTANCE, FLAG, LOAD, BESIDE_SENSORS = LOAD + 2 };

bool aw_is_jils_history(const char *text)
{
    return strstr(text, "Number_of_samples") && strstr(text, "Disp1");
}

bool aw_is_jils_peaks(const char *text)
{
    return strstr(text, "Weight/spring") || strstr(text, "Drop Sequence") ||
           (strstr(text, "Date-Time:") && strstr(text, "Sensors:"));
}

/* Notes and position fixes start with a word, but may run on into a line of their own. */
static bool is_data(const aw_row *row)
{
    return !isnan(aw_drops_number(row, 0)) && 2 * aw_row_numbers(row) > row->width;
}

static aw_status read_numbers(const aw_drops *drops, const aw_row *row, int width, double *values,
                              aw_error *error)
{
    if (row->width != width)
        return AW_REFUSE("%s:%d: this line has %d numbers where others have %d, so it is cut off; "
                         "remove it, or copy the file again",
                         drops->path, row->line, row->width, width);
    for (int k = 0; k < width; k++)
        if (isnan(values[k] = aw_drops_number(row, k)))
            return AW_REFUSE("%s:%d: '%s' is no number; correct it, or remove the line",
                             drops->path, row->line, aw_phrase_of("%s", row->cells[k]).text);
    return AW_OK;
}

/* The width of the widest row of data, which has that many cells beside its sensors. */
static aw_status find_width(const aw_spreadsheet *sheet, const aw_drops *drops, int beside,
                            int *width, aw_error *error)
{
    int line = 1;
    *width = 0;
    for (const aw_row *row = sheet->rows.items; row < sheet->rows.items + sheet->rows.count;
         row++) {
        line = !*width ? row->line : line;
        if (is_data(row) && row->width > *width) {
            *width = row->width;
            line = row->line;
        }
    }
    if (*width <= beside)
        return AW_REFUSE("%s:%d: the file is cut off before any whole drop; copy it again",
                         drops->path, line);
    if (*width > beside + AW_MAX_SENSORS)
        return AW_REFUSE(
            "%s:%d: this passes the limit of %d sensors; put each drop on a line of its own",
            drops->path, line, AW_MAX_SENSORS);
    return AW_OK;
}

aw_status aw_jils_read_peaks(const aw_spreadsheet *sheet, aw_drops *out, aw_error *error)
{
    int width = 0;
    double values[BESIDE_SENSORS + AW_MAX_SENSORS] = {0}, last[FLAG] = {NAN, NAN, NAN};
    AW_TRY(find_width(sheet, out, BESIDE_SENSORS, &width, error));
    aw_drop drop = {.place = -1,
                    .radius = NAN,
                    .sensors = width - BESIDE_SENSORS,
                    .deflections = values + LOAD + 1,
                    .surface_temperature = NAN,
                    .air_temperature = NAN,
                    .pulse = NAN};
    for (const aw_row *row = sheet->rows.items; row < sheet->rows.items + sheet->rows.count;
         row++) {
        if (!is_data(row))
            continue;
        AW_TRY(read_numbers(out, row, width, values, error));
        if (values[STATION] != last[STATION] || values[LANE] != last[LANE] ||
            values[DISTANCE] != last[DISTANCE]) {
            memcpy(last, values, sizeof last);
            drop.place++;
            drop.number = 0;
            AW_TRY(aw_pool_print(&out->pool, &drop.station, error, "%s",
                                 aw_exact(values[STATION]).text));
        }
        drop.number++;
        drop.line = row->line;
        drop.force = values[LOAD] * kip;
        drop.temperature =
            values[width - 1] != 0 ? (values[width - 1] - 32) / 1.8 : NAN; /* 0 is no reading */
        for (int k = 1; k <= drop.sensors; k++)
            values[LOAD + k] *= mil;
        AW_TRY(aw_drops_add(out, drop, error));
    }
    return AW_OK;
}

/* The number after a label on a line; or NaN. */
static double labelled(const aw_row *row, const char *label)
{
    aw_phrase line = aw_phrase_of("%.*s", (int)strcspn(row->text, "\n"), row->text);
    const char *at = strstr(line.text, label);
    double value = NAN;
    if (at) {
        at += strlen(label);
        aw_scan_number(at + strspn(at, " \t,;:#\""), &value);
    }
    return value;
}

/* Takes the samples that follow *row, and the drop that their peaks make. */
static aw_status read_history(const aw_row **row, const aw_row *end, aw_drop drop, aw_drops *out,
                              aw_error *error)
{
    double count = labelled(*row, "Number_of_samples"), peaks[2 + AW_MAX_SENSORS] = {0};
    aw_drop_history history = {drop.station, drop.number, (*row)->line, 2 + drop.sensors};
    for (; *row + 1 < end && is_data(*row + 1); ++*row) {
        double values[2 + AW_MAX_SENSORS] = {0};
        AW_TRY(read_numbers(out, *row + 1, history.width, values, error));
        for (int k = 0; k < history.width; k++) {
            values[k] *= k > 1 ? mil : k ? kip : 1e-3;
            AW_APPEND(&out->pool, history.samples, values[k]);
        }
    }
    int found = history.samples.count / history.width;
    if (found < count)
        return AW_REFUSE("%s:%d: the history from line %d is cut off after %d of its %g samples; "
                         "remove it, or copy the file again",
                         out->path, (*row)->line, history.line, found, count);
    aw_drop_history_orient(&history);
    for (int i = 0; i < history.samples.count; i++)
        peaks[i % history.width] = fmax(peaks[i % history.width], history.samples.items[i]);
    AW_APPEND(&out->pool, out->histories, history);
    drop.line = history.line;
    drop.force = peaks[1];
    drop.deflections = peaks + 2;
    return aw_drops_add(out, drop, error);
}

aw_status aw_jils_read_histories(const aw_spreadsheet *sheet, aw_drops *out, aw_error *error)
{
    int width = 0;
    AW_TRY(find_width(sheet, out, 2, &width, error));
    aw_drop drop = {"1",
                    .radius = NAN,
                    .temperature = NAN,
                    .sensors = width - 2,
                    .surface_temperature = NAN,
                    .air_temperature = NAN,
                    .pulse = NAN};
    out->only_histories = true;
    for (const aw_row *row = sheet->rows.items, *end = row + sheet->rows.count; row < end; row++) {
        double station = labelled(row, "Station");
        if (!isnan(station) && strncmp(row->cells[0], "Station", 7) == 0) {
            const char *before = drop.station;
            AW_TRY(aw_pool_print(&out->pool, &drop.station, error, "%s", aw_exact(station).text));
            bool moved = strcmp(before, drop.station) != 0 && out->list.count;
            drop.place += moved;
            drop.number = moved ? 0 : drop.number;
        } else if (!isnan(labelled(row, "Number_of_samples"))) {
            drop.number++;
            AW_TRY(read_history(&row, end, drop, out, error));
        }
    }
    return out->list.count
               ? AW_OK
               : AW_REFUSE("%s:1: no history has its Number_of_samples; copy the file again",
                           out->path);
}

void aw_jils_give_units(aw_table *table)
{
    table->deflectometer = table->width > 2 && aw_same_word(table->names[1], "force");
    for (int k = 0; k < table->width; k++)
        table->deflectometer = table->deflectometer && !*table->units[k];
    if (table->deflectometer)
        for (int k = 0; k < table->width; k++)
            table->units[k] = k > 1 ? "mil" : k ? "kip" : "ms";
}
