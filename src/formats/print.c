/* aw_read_as_csv(). */
#include "base/file.h"
#include "base/limits.h"
#include "formats/curves.h"
#include "formats/drops_read.h"
#include "formats/log_curves.h"
#include "formats/log_read.h"
#include "formats/shot.h"
#include "formats/table_numbers.h"
#include "formats/table_read.h"
#include "text/csv.h"
#include "text/units.h"

#include <math.h>
#include <string.h>

static void print_names(aw_buffer *text, const char *stem, int count)
{
    for (int k = 1; k <= count; k++)
        aw_buffer_print(text, ",%s%d", stem, k);
}

static void print_values(aw_buffer *text, const double *values, int count, int width)
{
    for (int k = 0; k < width; k++)
        aw_buffer_next_number(text, k < count ? values[k] : NAN);
}

static void print_drops(const aw_drops *drops, aw_buffer *text)
{
    const aw_drop *first = drops->list.items, *end = first + drops->list.count;
    int sensors = 0;
    for (const aw_drop *drop = first; drop < end; drop++)
        sensors = drop->sensors > sensors ? drop->sensors : sensors;
    aw_buffer_print(text, "station,drop,force,radius,temperature");
    print_names(text, "d", sensors);
    print_names(text, "r", sensors);
    for (int k = 0; k < first->settings; k++) {
        aw_buffer_print(text, ",");
        aw_buffer_cell(text, first->keys[k]);
    }
    for (const aw_drop *drop = first; drop < end; drop++) {
        aw_buffer_print(text, "\n");
        aw_buffer_cell(text, drop->station);
        print_values(text, (double[]){drop->number, drop->force, drop->radius, drop->temperature},
                     4, 4);
        print_values(text, drop->deflections, drop->sensors, sensors);
        print_values(text, drop->offsets, drop->sensors, sensors);
        for (int k = 0; k < drop->settings; k++) {
            aw_buffer_print(text, ",");
            aw_buffer_cell(text, drop->values[k]);
        }
    }
}

static void print_histories(const aw_drop_history *first, int count, bool labelled, aw_buffer *text)
{
    int width = 0;
    for (int i = 0; i < count; i++)
        width = first[i].width > width ? first[i].width : width;
    aw_buffer_print(text, "%stime,force", labelled ? "station,drop," : "");
    print_names(text, "d", width - 2);
    for (const aw_drop_history *h = first; h < first + count; h++)
        for (const double *row = h->samples.items; row < h->samples.items + h->samples.count;
             row += h->width) {
            aw_buffer_print(text, "\n");
            if (labelled) {
                aw_buffer_cell(text, h->station);
                aw_buffer_print(text, ",%d,", h->drop);
            }
            aw_buffer_print(text, "%.12g", row[0]);
            print_values(text, row + 1, h->width - 1, width - 1);
        }
}

/* The SI unit of what a unit measures, and the way there. NULL if it is none that axiwave reads. */
static const char *si_unit(const char *unit, double *factor, double *offset)
{
    static const char *const units[] = {"s",     "m",    "N",   "Pa",  "Hz",  "m/s", "m/s2",
                                        "kg/m3", "Pa/m", "N/m", "N.m", "s/m", "rad", "1"};
    *offset = 0;
    for (int k = 0; k < AW_COUNT(units); k++)
        if (aw_unit_factor(unit, units[k], factor, NULL) == AW_OK)
            return units[k];
    *factor = 1;
    if (!aw_unit_is_temperature(unit, factor, offset))
        return NULL;
    *offset -= 273.15;
    return "degC";
}

static aw_status print_table(const aw_table *table, aw_buffer *text, aw_error *error)
{
    AW_SCRATCH(scratch);
    double(*ways)[2] = NULL;
    AW_NEW(&scratch, ways, table->width);
    for (int k = 0; k < table->width; k++) {
        const char *name = table->names[k], *own = table->units[k],
                   *si = si_unit(own, &ways[k][0], &ways[k][1]);
        /* A unit that ends the name would no longer be true. */
        int length = si && own > name && own < name + strlen(name) ? (int)(own - name) - 1 : 200;
        aw_phrase shown = *name ? aw_phrase_of("%.*s", length, name) : aw_phrase_of("%d", k + 1);
        aw_buffer_print(text, k ? "," : "");
        aw_buffer_cell(text,
                       *own && !si ? aw_phrase_of("%s (%s)", shown.text, own).text : shown.text);
    }
    for (const aw_row *row = table->rows.items; row < table->rows.items + table->rows.count; row++)
        for (int k = 0; k < table->width; k++) {
            double value = 0;
            aw_buffer_print(text, k ? "," : "\n");
            if (!aw_cell_is_number(aw_row_cell(row, k))) {
                aw_buffer_cell(text, aw_row_cell(row, k));
                continue;
            }
            AW_TRY(aw_table_cell_number(table, row, k, &value, error));
            aw_buffer_print(text, "%.12g", value * ways[k][0] + ways[k][1]);
        }
    return AW_OK;
}

static aw_status print_own(const aw_drops *drops, int block, const aw_options *options,
                           aw_buffer *text, aw_error *error)
{
    if (options && options->note)
        for (int i = 0; i < drops->warnings.count; i++)
            options->note(AW_WARNING, drops->warnings.items[i], options->context);
    const aw_drop_history *history = drops->histories.items;
    if (block)
        AW_TRY(aw_drops_history(drops, block, &history, error));
    if (block || drops->only_histories || !drops->list.count)
        print_histories(history, block ? 1 : drops->histories.count, !block, text);
    else
        print_drops(drops, text);
    return AW_OK;
}

static aw_status print_log(aw_pool *pool, aw_log *log, int block, const aw_options *options,
                           aw_buffer *text, aw_error *error)
{
    double *columns[AW_LOG_MEANINGS] = {NULL};
    aw_log_meaning first = log->format == AW_LOG_LAS ? AW_LOG_DEPTH : AW_LOG_THICKNESS;
    AW_TRY(aw_log_values(pool, log, 0, first, &columns[first], error));
    aw_buffer_print(text, "%s", aw_log_meaning_name(first));
    for (int k = 0; k <= AW_LOG_DAMPING; k++) {
        int curve = -1;
        AW_TRY(aw_log_choose(pool, log, k, NULL, &curve, error));
        if (curve >= 0)
            AW_TRY(aw_log_values(pool, log, curve, k, &columns[k], error));
        if (curve >= 0 || k <= AW_LOG_DENSITY)
            aw_buffer_print(text, ",%s", k == AW_LOG_Q ? "qp" : aw_log_meaning_name(k));
    }
    for (int row = 0; row < log->lines.count; row++) {
        aw_buffer_print(text, "\n%.12g", columns[first][row]);
        for (int k = 0; k <= AW_LOG_DAMPING; k++)
            if (columns[k] || k <= AW_LOG_DENSITY)
                aw_buffer_next_number(text, columns[k] ? columns[k][row] : NAN);
    }
    if (options && options->note)
        for (int i = 0; i < log->warnings.count; i++)
            options->note(AW_WARNING, log->warnings.items[i], options->context);
    if (options && options->note)
        for (int i = 0; i < log->notes.count; i++)
            options->note(AW_NOTE, log->notes.items[i], options->context);
    if (log->blocks > 1 && !block && options && options->note)
        options->note(
            AW_WARNING,
            aw_phrase_of("this is the first of %d models; --block picks another", log->blocks).text,
            options->context);
    return AW_OK;
}

static void print_curve(aw_dispersion curve, aw_buffer *text)
{
    aw_buffer_print(text, "wave,order,mode,frequency,phase_speed,low,high");
    for (const aw_dispersion_point *p = curve.items; p < curve.items + curve.count; p++) {
        aw_buffer_print(text, "\n%s,%d,%d", aw_wave_name(p->wave), p->order > 0 ? p->order : 0,
                        p->mode);
        print_values(text, (double[]){p->frequency, p->speed, p->low, p->high}, 4, 4);
    }
}

static void print_shot(aw_shot shot, aw_buffer *text)
{
    aw_buffer_print(text, "time");
    for (int k = 0; k < shot.traces.count; k++)
        aw_buffer_print(text, ",trace%d", k + 1);
    for (int i = 0; i < shot.samples; i++) {
        aw_buffer_print(text, "\n%.12g", shot.start + i * shot.interval);
        for (int k = 0; k < shot.traces.count; k++)
            aw_buffer_next_number(text, shot.traces.items[k].values[i]);
    }
}

static aw_status hand_over(aw_buffer *text, char **csv, aw_error *error)
{
    aw_buffer_print(text, "\n");
    if (text->failed)
        return AW_OUT_OF_MEMORY;
    *csv = text->text;
    *text = (aw_buffer){0};
    return AW_OK;
}

aw_status aw_read_as_csv(const char *path, const aw_read_options *how, const aw_options *options,
                         char **csv, aw_error *error)
{
    AW_SCRATCH(scratch);
    AW_BUFFER(text);
    const aw_read_options asked = how ? *how : (aw_read_options){0};
    char *bytes = NULL;
    size_t size = 0;
    aw_drops *drops = NULL;
    aw_table *table = NULL;
    *csv = NULL;
    AW_TRY(aw_file_read(&scratch, path, AW_MAX_TABLE_BYTES, &bytes, &size, error));
    aw_log log = {0};
    aw_shot shot;
    AW_TRY(aw_shot_parse(&scratch, path, bytes, size, false, &shot, error));
    if (shot.traces.count && (asked.columns || asked.block))
        return AW_REFUSE(
            "%s: a binary record has no columns or blocks to choose; remove the option", path);
    if (shot.traces.count) {
        print_shot(shot, &text);
        return hand_over(&text, csv, error);
    }
    aw_dispersion curve;
    AW_TRY(aw_curve_parse(&scratch, path, bytes, size, asked.columns, asked.block, false, &curve,
                          error));
    if (curve.count) {
        print_curve(curve, &text);
        return hand_over(&text, csv, error);
    }
    if (!asked.columns)
        AW_TRY(aw_log_parse(&scratch, path, bytes, size, asked.block, false, &log, error));
    if (!log.curves.count)
        AW_TRY(
            aw_drops_parse(path, bytes, size, asked.columns, asked.columns != NULL, &drops, error));
    if (!drops && !log.curves.count)
        AW_TRY(aw_table_parse(path, bytes, size, NULL, asked.block, &table, error));
    aw_status status = drops   ? print_own(drops, asked.block, options, &text, error)
                       : table ? print_table(table, &text, error)
                               : print_log(&scratch, &log, asked.block, options, &text, error);
    aw_drops_destroy(drops);
    aw_table_destroy(table);
    return status == AW_OK ? hand_over(&text, csv, error) : status;
}
