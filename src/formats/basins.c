#include "formats/basins.h"

#include "formats/basin_columns.h"
#include "formats/table_numbers.h"
#include "text/numbers.h"
#include "text/units.h"
#include "text/words.h"

#include <math.h>
#include <string.h>

typedef struct {
    const aw_table *table;
    const aw_row *row;
    aw_basin_columns columns;
    aw_drops *out;
} reader;

static aw_status check_reached(const reader *in, int column, aw_error *error)
{
    int cells = 1;
    for (const char *c = in->row->text; *c && *c != '\n'; c++)
        cells += *c == in->table->separator;
    if (column >= in->row->width && (column >= cells || in->table->separator == ' '))
        return AW_REFUSE(
            "%s:%d: this row is cut off before the column '%s'; complete it, or remove it",
            in->table->path, in->row->line, in->table->names[column]);
    return AW_OK;
}

/* NaN for a gap, or where there is no such column. Without `si`, the number as it stands. */
static aw_status read_value(const reader *in, aw_basin_column from, const char *si, double *value,
                            aw_error *error)
{
    *value = NAN;
    if (from.column < 0)
        return AW_OK;
    AW_TRY(check_reached(in, from.column, error));
    const char *cell = aw_row_cell(in->row, from.column);
    if (!*cell || aw_cell_is_placeholder(cell))
        return AW_OK;
    double factor = 1;
    aw_error cause;
    if (si && *from.unit && aw_unit_factor(from.unit, si, &factor, &cause) != AW_OK)
        return AW_REFUSE("%s:%d: in the column '%s', %s", in->table->path, in->table->header_line,
                         in->table->names[from.column], cause.message);
    AW_TRY(aw_table_cell_number(in->table, in->row, from.column, value, error));
    *value = isfinite(*value * factor) ? aw_rounded(*value * factor, 15) : NAN;
    return AW_OK;
}

/* A number without a unit is in SI, which these never are by chance. */
static aw_status check_size(const reader *in, aw_basin_column from, bool plausible,
                            const char *example, aw_error *error)
{
    if (plausible || *from.unit)
        return AW_OK;
    const char *name = in->table->names[from.column];
    return AW_REFUSE("%s:%d: '%s' in the column '%s' cannot be in SI; write the unit in the header "
                     "or in --columns, as in '%s (%s)'",
                     in->table->path, in->row->line, aw_row_cell(in->row, from.column), name, name,
                     example);
}

static aw_status read_load(const reader *in, aw_drop *drop, aw_error *error)
{
    const aw_basin_column *roles = in->columns.roles;
    AW_TRY(read_value(in, roles[AW_BASIN_RADIUS], "m", &drop->radius, error));
    AW_TRY(check_size(in, roles[AW_BASIN_RADIUS], !(drop->radius > 2), "mm", error));
    if (roles[AW_BASIN_FORCE].column >= 0) {
        AW_TRY(read_value(in, roles[AW_BASIN_FORCE], "N", &drop->force, error));
        return check_size(in, roles[AW_BASIN_FORCE], !(drop->force > 0 && drop->force < 500), "kN",
                          error);
    }
    if (roles[AW_BASIN_RADIUS].column < 0)
        return AW_REFUSE("%s:%d: a pressure needs the plate's radius; add a column of it, or name "
                         "one with --columns force=NAME",
                         in->table->path, in->table->header_line);
    double pressure = NAN;
    AW_TRY(read_value(in, roles[AW_BASIN_PRESSURE], "Pa", &pressure, error));
    drop->force = pressure * M_PI * drop->radius * drop->radius;
    return check_size(in, roles[AW_BASIN_PRESSURE], !(pressure > 0 && pressure < 5000), "kPa",
                      error);
}

static aw_status read_temperature(const reader *in, double *celsius, aw_error *error)
{
    aw_basin_column from = in->columns.roles[AW_BASIN_TEMPERATURE];
    double factor = 1, offset = 273.15;
    if (*from.unit && !aw_unit_is_temperature(from.unit, &factor, &offset))
        return AW_REFUSE("%s:%d: '%s' is no unit of temperature; write degC or degF",
                         in->table->path, in->table->header_line, from.unit);
    AW_TRY(read_value(in, from, NULL, celsius, error));
    *celsius = *celsius * factor + (offset - 273.15);
    return AW_OK;
}

/* A cell as text: a number plainly, with `unit` after it or, with `si`, converted. */
static aw_status read_text(const reader *in, aw_basin_column from, const char *si,
                           const char **text, aw_error *error)
{
    const char *cell = aw_row_cell(in->row, from.column);
    double value = NAN, factor = 1;
    AW_TRY(check_reached(in, from.column, error));
    if (!aw_cell_is_number(cell))
        return aw_pool_print(&in->out->pool, text, error, "%s", cell);
    bool converts = si && aw_unit_factor(from.unit, si, &factor, NULL) == AW_OK,
         bare = si || !*from.unit || !strcmp(from.unit, "-");
    AW_TRY(read_value(in, from, converts ? si : NULL, &value, error));
    return aw_pool_print(&in->out->pool, text, error, "%s%s%s", aw_exact(value).text,
                         bare ? "" : " ", bare ? "" : from.unit);
}

/* Rows in a run with one station and the same settings are drops at one place. */
static aw_status read_place(const reader *in, aw_drop *drop, aw_error *error)
{
    aw_drops *out = in->out;
    const aw_basin_columns *columns = &in->columns;
    const aw_drop *last = aw_drops_at(out, out->list.count - 1);
    const char **values = NULL;
    AW_NEW(&out->pool, values, drop->settings);
    drop->values = values;
    AW_TRY(columns->roles[AW_BASIN_STATION].column >= 0
               ? read_text(in, columns->roles[AW_BASIN_STATION], "m", &drop->station, error)
               : aw_pool_print(&out->pool, &drop->station, error, "%d", out->list.count + 1));
    double number = NAN;
    AW_TRY(read_value(in, columns->roles[AW_BASIN_DROP], NULL, &number, error));
    bool same = last && strcmp(last->station, drop->station) == 0 && !(number <= last->number);
    for (int k = 0; k < drop->settings; k++) {
        AW_TRY(read_text(in, columns->settings.items[k], NULL, &values[k], error));
        same = same && strcmp(values[k], last->values[k]) == 0;
    }
    drop->place = last ? last->place + !same : 0;
    drop->number = fabs(number) < 1e9 ? (int)number : same ? last->number + 1 : 1;
    return AW_OK;
}

static aw_status read_row(const reader *in, const char *const *keys, aw_error *error)
{
    const aw_basin_columns *columns = &in->columns;
    double deflections[AW_MAX_SENSORS], offsets[AW_MAX_SENSORS], sign = -1;
    aw_drop drop = {.line = in->row->line,
                    .sensors = columns->sensors,
                    .deflections = deflections,
                    .offsets = offsets,
                    .settings = columns->settings.count,
                    .keys = keys,
                    .surface_temperature = NAN,
                    .air_temperature = NAN};
    AW_TRY(read_place(in, &drop, error));
    AW_TRY(read_load(in, &drop, error));
    AW_TRY(read_temperature(in, &drop.temperature, error));
    AW_TRY(read_value(in, columns->roles[AW_BASIN_PULSE], "s", &drop.pulse, error));
    if (drop.pulse > 1 && !*columns->roles[AW_BASIN_PULSE].unit) /* no drop lasts a second */
        drop.pulse /= 1e3;
    for (int k = 0; k < drop.sensors; k++) {
        AW_TRY(read_value(in, columns->deflections[k], "m", &deflections[k], error));
        AW_TRY(
            check_size(in, columns->deflections[k], !(fabs(deflections[k]) > 0.02), "um", error));
        AW_TRY(read_value(in, columns->offsets[k], "m", &offsets[k], error));
        AW_TRY(check_size(in, columns->offsets[k], !(fabs(offsets[k]) > 10), "mm", error));
        sign = deflections[k] > 0 ? 1 : sign;
    }
    for (int k = 0; k < drop.sensors; k++) /* a basin that is negative throughout has z up */
        deflections[k] = sign * deflections[k] + 0.0;
    return aw_drops_add(in->out, drop, error);
}

aw_status aw_basins_read(const aw_table *table, const char *columns, aw_drops *out, aw_error *error)
{
    reader in = {table, .out = out};
    const char **keys = NULL;
    AW_TRY(aw_basin_columns_find(&out->pool, table, columns, &out->warnings, &in.columns, error));
    AW_NEW(&out->pool, keys, in.columns.settings.count);
    for (int k = 0; k < in.columns.settings.count; k++)
        keys[k] = in.columns.settings.items[k].key;
    if (table->commented_line)
        AW_TRY(
            aw_texts_add(&out->pool, &out->warnings, error,
                         "%s:%d: this line looks like a drop, but starts like a comment, and is "
                         "left out; if that is its station's name, call the first column station",
                         table->path, table->commented_line));
    for (in.row = table->rows.items; in.row < table->rows.items + table->rows.count; in.row++)
        AW_TRY(read_row(&in, keys, error));
    return AW_OK;
}
