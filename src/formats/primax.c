/* $1 starts the header, $2 a station and $3 its drops. A line of those has a label and its values.
 */
#include "formats/primax.h"

#include "base/limits.h"
#include "text/numbers.h"
#include "text/units.h"
#include "text/words.h"

#include <math.h>
#include <string.h>

enum { PRESSURE, FORCE, AIR, SURFACE, MANUAL, PULSE, ROLES };

typedef struct {
    aw_drops *out;
    const aw_row *row;
    aw_drop next;
    double offsets[AW_MAX_SENSORS];
    int columns[ROLES], width; /* of the drops' table; its width is 0 before its header */
    int opened, expected;      /* the line of a station that has no drop yet; its drops to come */
} reader;

#define REFUSE(format, ...) AW_REFUSE("%s:%d: " format, in->out->path, in->row->line, __VA_ARGS__)

static bool has_mark(const char *text, const char *mark)
{
    for (const char *at = text; (at = strstr(at, mark)); at++)
        if ((at == text || strchr("\n\"", at[-1])) && strchr("\n\t,; \"", at[2]))
            return true;
    return false;
}

bool aw_is_primax(const char *text)
{
    return has_mark(text, "$1") && (has_mark(text, "$2") || strstr(text, "Radial offset"));
}

static bool is_labelled(const aw_row *row, const char *label)
{
    return aw_same_start(aw_row_cell(row, 0), label, strlen(label));
}

/* The metres in the unit that the row's label has in brackets. */
static aw_status unit_of(const reader *in, double *metres, aw_error *error)
{
    const char *label = aw_row_cell(in->row, 0), *start = strchr(label, '[');
    const aw_phrase unit =
        aw_phrase_of("%.*s", start ? (int)strcspn(start + 1, "]") : 0, start ? start + 1 : "");
    if (!*unit.text || aw_unit_factor(unit.text, "m", metres, NULL) != AW_OK)
        return REFUSE("the label '%.60s' has no unit of length; give it one, such as [mm]", label);
    return AW_OK;
}

static aw_status read_geometry(reader *in, aw_error *error)
{
    double metres = 1;
    bool plate = is_labelled(in->row, "Load plate");
    AW_TRY(unit_of(in, &metres, error));
    if (in->row->width - 1 > AW_MAX_SENSORS)
        return REFUSE("this passes the limit of %d sensors; remove some", AW_MAX_SENSORS);
    for (int k = 1; k < (plate ? 2 : in->row->width); k++) {
        double value = aw_rounded(metres * aw_drops_number(in->row, k), 14);
        if (isnan(value) || (plate && value <= 0))
            return REFUSE("'%.60s' is no length; correct it", aw_row_cell(in->row, k));
        *(plate ? &in->next.radius : &in->offsets[k - 1]) = value;
    }
    in->next.sensors = plate ? in->next.sensors : in->row->width - 1;
    in->width = 0;
    return AW_OK;
}

static aw_status end_station(reader *in, aw_error *error)
{
    aw_drops *out = in->out;
    int line = in->opened;
    in->opened = in->expected = in->width = 0;
    return line ? aw_texts_add(&out->pool, &out->warnings, error,
                               "%s:%d: this station has no drops, and is left out", out->path, line)
                : AW_OK;
}

static aw_status begin_station(reader *in, aw_error *error)
{
    aw_drops *out = in->out;
    double metres = 1, distance = aw_drops_number(in->row, 1);
    AW_TRY(unit_of(in, &metres, error));
    in->opened = in->row->line;
    in->next.place = out->list.count ? out->list.items[out->list.count - 1].place + 1 : 0;
    return aw_pool_print(&out->pool, &in->next.station, error, "%s",
                         isnan(distance) ? aw_row_cell(in->row, 1)
                                         : aw_exact(aw_rounded(metres * distance, 12)).text);
}

static aw_status read_header(reader *in, aw_error *error)
{
    static const char *const names[ROLES] = {"kPa", "kN", "Air", "Sur", "Man", "Pulse"};
    int sensors = 0;
    while (aw_same_start(aw_row_cell(in->row, sensors + 1), "D(", 2))
        sensors++;
    if (!in->next.station || !sensors || sensors != in->next.sensors)
        return REFUSE("this table has %d sensors, but %s; restore the lines before it", sensors,
                      in->next.station ? "'Radial offset' gives another number" : "no 'Chainage'");
    for (int role = 0; role < ROLES; role++) {
        in->columns[role] = -1;
        for (int k = 0; k < in->row->width; k++)
            in->columns[role] = aw_same_start(in->row->cells[k], names[role], strlen(names[role]))
                                    ? k
                                    : in->columns[role];
    }
    if (in->columns[PRESSURE] < 0 && in->columns[FORCE] < 0)
        return REFUSE("this table has no column %s; export the file in metric units", "kN or kPa");
    in->width = in->row->width;
    return AW_OK;
}

/* A manual temperature of 0.0 was not measured, and nor were the other two if both are 0.0. */
static aw_status read_drop(reader *in, aw_error *error)
{
    double deflections[AW_MAX_SENSORS], values[ROLES];
    if (in->row->width < in->width)
        return REFUSE(
            "this drop is cut off after %d of its %d values; remove it, or copy the file again",
            in->row->width, in->width);
    for (int k = 0; k < in->next.sensors; k++) {
        deflections[k] = aw_drops_number(in->row, k + 1) / 1e6;
        if (isnan(deflections[k]) && *in->row->cells[k + 1])
            return REFUSE("'%.60s' is no number; correct it, or remove the line",
                          in->row->cells[k + 1]);
    }
    for (int role = 0; role < ROLES; role++)
        values[role] = aw_drops_number(in->row, in->columns[role]);
    aw_drop drop = in->next;
    bool measured = values[AIR] != 0 || values[SURFACE] != 0;
    drop.number = (int)fmin(aw_drops_number(in->row, 0), 1e6);
    drop.line = in->row->line;
    drop.force = 1e3 * (values[FORCE] > 0 ? values[FORCE]
                                          : values[PRESSURE] * M_PI * drop.radius * drop.radius);
    drop.temperature = values[MANUAL] != 0 ? values[MANUAL] : NAN;
    drop.surface_temperature = measured ? values[SURFACE] : NAN;
    drop.air_temperature = measured ? values[AIR] : NAN;
    drop.pulse = values[PULSE] > 0 ? values[PULSE] / 1e3 : NAN;
    drop.deflections = deflections;
    drop.offsets = in->offsets;
    in->opened = 0;
    in->expected--;
    return aw_drops_add(in->out, drop, error);
}

static void count_drops(reader *in)
{
    const char *colon = strchr(aw_row_cell(in->row, 1), ':');
    double count = 0;
    in->expected = colon && aw_scan_number(colon + 1 + strspn(colon + 1, " "), &count)
                       ? (int)fmin(fmax(count, 0), 1e6)
                       : 0;
}

aw_status aw_primax_read(const aw_spreadsheet *sheet, aw_drops *out, aw_error *error)
{
    reader state = {out, .next = aw_drop_unknown()}, *in = &state;
    for (int i = 0; i < sheet->rows.count; i++) {
        const aw_row *row = in->row = &sheet->rows.items[i];
        if (is_labelled(row, "Load plate radius") || is_labelled(row, "Radial offset"))
            AW_TRY(read_geometry(in, error));
        else if (is_labelled(row, "$2"))
            AW_TRY(end_station(in, error));
        else if (is_labelled(row, "Chainage"))
            AW_TRY(begin_station(in, error));
        else if (is_labelled(row, "Sequence"))
            count_drops(in);
        else if (aw_same_word(aw_row_cell(row, 0), "Drop"))
            AW_TRY(read_header(in, error));
        else if (in->width && aw_drops_number(row, 0) >= 1)
            AW_TRY(read_drop(in, error));
    }
    if (in->opened || in->expected > 0 || !out->list.count)
        return AW_REFUSE("%s:%d: the file is cut off before the last of a station's drops; remove "
                         "that station, or copy the file again",
                         out->path, in->row ? in->row->line : 1);
    return AW_OK;
}
