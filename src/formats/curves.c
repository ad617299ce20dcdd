#include "formats/curves.h"

#include "base/file.h"
#include "base/limits.h"
#include "formats/table_numbers.h"
#include "formats/table_read.h"
#include "formats/target.h"
#include "text/decode.h"
#include "text/numbers.h"
#include "text/words.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A model ends where a wave's mode comes again. */
static aw_status read_geopsy(aw_pool *pool, const char *path, char *text, int block,
                             aw_dispersion *out, aw_error *error)
{
    aw_dispersion_point point = {AW_ANY_WAVE, 0, NAN, NAN, NAN, NAN};
    int models = 1, line = 1, last[AW_ANY_WAVE + 1] = {-1, -1, -1, -1};
    for (char *row = strsep(&text, "\n"); row; row = strsep(&text, "\n"), line++) {
        double values[] = {NAN, NAN, NAN};
        const char *rest = row + strspn(row, " \t\""), *mode = strstr(rest, "Mode ");
        if (*rest == '#' && strstr(rest, "dispersion mode"))
            point.wave = strstr(rest, "Love") ? AW_LOVE : AW_RAYLEIGH;
        if (*rest == '#' && strstr(rest, "group") && strstr(rest, "mode"))
            return AW_REFUSE("%s:%d: these are group speeds; give phase speeds", path, line);
        if (*rest == '#' && mode) {
            point.mode =
                (int)fmin(fmax((double)strtol(mode + strlen("Mode "), NULL, 10), -1), AW_MAX_MODES);
            if (point.mode <= last[point.wave]) {
                models++;
                memset(last, -1, sizeof last);
            }
            last[point.wave] = point.mode;
        }
        if (*rest == '#' || !rest[strspn(rest, " \t,;")] || models != (block ? block : 1))
            continue;
        for (int k = 0; k < AW_COUNT(values) && rest; k++)
            rest = aw_scan_number(rest + strspn(rest, " \t,;"), &values[k]);
        if (isnan(values[1]))
            return AW_REFUSE(
                "%s:%d: this is no row of a frequency and a slowness; correct it, or remove it",
                path, line);
        point.frequency = values[0];
        point.speed = 1 / values[1];
        AW_TRY(aw_curve_add(pool, path, line, point, values[2], out, error));
    }
    if (block > models || !out->count)
        return AW_REFUSE("%s:1: the file has the curves of %d models, and that one has no point; "
                         "choose another with --block",
                         path, models);
    return AW_OK;
}

enum {
    LOW,
    HIGH,
    DEVIATION,
    WAVELENGTH,
    WAVE,
    ORDER,
    MODE,
    FREQUENCY,
    PERIOD,
    SLOWNESS,
    SPEED,
    ROLES
};

/* The first of the words is the name in --columns. A word that ends in * is any part of a name. */
static const struct {
    const char *unit, *words[8];
} roles[ROLES] = {[LOW] = {"m/s", {"low*", "min*"}},
                  [HIGH] = {"m/s", {"high*", "_up*", "upper*", "max*"}},
                  [DEVIATION] = {"m/s", {"std*", "sigma*", "deviation*"}},
                  [WAVELENGTH] = {"m", {"wavelength*", "wave length*", "lambda", "λ"}},
                  [WAVE] = {NULL, {"wave"}},
                  [ORDER] = {NULL, {"order"}},
                  [MODE] = {NULL, {"mode"}},
                  [FREQUENCY] = {"Hz", {"frequency", "freq*", "f"}},
                  [PERIOD] = {"s", {"period*", "t"}},
                  [SLOWNESS] = {"s/m", {"slowness*"}},
                  [SPEED] = {"m/s", {"speed*", "vel*", "c", "v", "c_*", "vr", "vph"}}};

static int role_of(const char *name)
{
    if (strcasestr(name, "group") || aw_same_word(name, "vg"))
        return -1;
    for (int i = 0; i < ROLES; i++) {
        int role = strcasestr(name, "slowness") && !strcasestr(name, "_") ? SLOWNESS : i;
        for (const char *const *word = roles[role].words; *word; word++) {
            const aw_phrase stem = aw_phrase_of("%.*s", (int)strcspn(*word, "*"), *word);
            if (strchr(*word, '*') ? strcasestr(name, stem.text) != NULL
                                   : aw_same_word(name + (*name == '#'), *word))
                return role;
        }
    }
    return -1;
}

/* Takes "ROLE=COLUMN (UNIT),...". The unit is left in `units`. */
static aw_status take_told(const aw_table *table, const char *told, int *columns, aw_phrase *units,
                           aw_error *error)
{
    for (const char *at = told; *at; at += strcspn(at, ","), at += *at == ',') {
        const aw_phrase item = aw_phrase_of("%.*s", (int)strcspn(at, ","), at);
        const char *value = strchr(item.text, '='), *unit = value ? strstr(value, " (") : NULL;
        int role =
            value ? role_of(aw_phrase_of("%.*s", (int)(value - item.text), item.text).text) : -1;
        if (role < 0)
            return AW_REFUSE("--columns: '%s' names no part of a curve; write, for one, "
                             "\"frequency=1 (kHz),slowness=2 (us/ft)\"",
                             item.text);
        AW_TRY(aw_table_find_column(
            table,
            aw_phrase_of("%.*s", unit ? (int)(unit - value - 1) : AW_COUNT(item.text), value + 1)
                .text,
            &columns[role], error));
        units[role] =
            aw_phrase_of("%.*s", unit ? (int)strcspn(unit + 2, ")") : 0, unit ? unit + 2 : "");
    }
    return AW_OK;
}

static aw_status read_role(aw_pool *pool, const aw_table *table, int role, int column,
                           const char *unit, const char *si, double **out, aw_error *error)
{
    double factor = 1;
    AW_NEW(pool, *out, table->rows.count);
    for (int row = 0; row < table->rows.count; row++)
        (*out)[row] = NAN;
    if (column < 0 || role == WAVE)
        return AW_OK;
    unit = *unit ? unit : table->units[column];
    if (*unit && si &&
        aw_quantity_read(aw_phrase_of("1 %s", unit).text, si, &factor, NULL) != AW_OK)
        return AW_REFUSE("%s:%d: column %d is in '%s', which is no unit like %s; correct it",
                         table->path, table->header_line, column + 1, unit, si);
    for (int row = 0; row < table->rows.count; row++)
        if (*aw_row_cell(&table->rows.items[row], column)) {
            AW_TRY(
                aw_table_cell_number(table, &table->rows.items[row], column, &(*out)[row], error));
            (*out)[row] *= factor;
        }
    return AW_OK;
}

static aw_status read_wave(const aw_table *table, const aw_row *row, int column, aw_wave *wave,
                           aw_error *error)
{
    const char *name = column < 0 ? "" : aw_row_cell(row, column);
    for (*wave = 0; !aw_same_word(name, aw_wave_name(*wave)); ++*wave)
        if (*wave == AW_ANY_WAVE)
            return AW_REFUSE("%s:%d: '%.40s' is no guided wave; write rayleigh, love or borehole",
                             table->path, row->line, name);
    return AW_OK;
}

/* Columns without names are the frequency and the speed; or, as Dinver has them, the frequency, the
 * slowness and a factor. */
static aw_status read_table(aw_pool *pool, const aw_table *table, const char *told,
                            aw_dispersion *out, aw_error *error)
{
    static const double most_slowness = 0.2;
    int columns[ROLES];
    aw_phrase units[ROLES] = {{""}};
    double *v[ROLES];
    bool bare = !told && !*table->names[0] && table->width >= 2;
    memset(columns, -1, sizeof columns);
    for (int k = table->width - 1; k >= 0; k--) {
        int role =
            bare && k < 3 ? (int[]){FREQUENCY, SPEED, DEVIATION}[k] : role_of(table->names[k]);
        if (role >= 0)
            columns[role] = k;
    }
    AW_TRY(take_told(table, told ? told : "", columns, units, error));
    if ((columns[SPEED] < 0 && columns[SLOWNESS] < 0) ||
        (columns[FREQUENCY] < 0 && columns[PERIOD] < 0 && columns[WAVELENGTH] < 0))
        return AW_REFUSE(
            "%s:%d: this is no dispersion curve of phase speeds; call one column speed or "
            "slowness, and "
            "another frequency, "
            "period or wavelength, or name them with --columns; group speeds are not read",
            table->path, table->header_line);
    bool slow = columns[SPEED] < 0;
    for (int role = 0; role < ROLES; role++)
        AW_TRY(read_role(pool, table, role, columns[role], units[role].text,
                         slow && role <= DEVIATION ? "s/m" : roles[role].unit, &v[role], error));
    for (int i = 0; i < table->rows.count; i++) {
        const aw_row *row = &table->rows.items[i];
        bool dinver = bare && v[SPEED][i] < most_slowness;
        double given = v[slow ? SLOWNESS : SPEED][i], speed = slow || dinver ? 1 / given : given;
        aw_dispersion_point point = {
            AW_ANY_WAVE,
            isnan(v[MODE][i]) ? 0 : (int)fmax(fmin(v[MODE][i], AW_MAX_MODES), -1),
            columns[FREQUENCY] >= 0 ? v[FREQUENCY][i]
            : columns[PERIOD] >= 0  ? 1 / v[PERIOD][i]
                                    : speed / v[WAVELENGTH][i],
            speed,
            slow ? 1 / v[HIGH][i] : v[LOW][i],
            slow ? 1 / v[LOW][i] : v[HIGH][i],
            (int)fmin(fmax(v[ORDER][i], -1), AW_MAX_MODES)};
        AW_TRY(read_wave(table, row, columns[WAVE], &point.wave, error));
        if (!isnan(speed))
            AW_TRY(aw_curve_add(pool, table->path, row->line, point,
                                dinver ? v[DEVIATION][i] : 1 + v[DEVIATION][i] / given, out,
                                error));
    }
    return out->count ? AW_OK : AW_REFUSE("%s:1: the curve has no point; give some", table->path);
}

aw_status aw_curve_parse(aw_pool *pool, const char *path, const char *bytes, size_t size,
                         const char *columns, int block, bool tables, aw_dispersion *out,
                         aw_error *error)
{
    aw_table *table = NULL;
    char *text = NULL;
    *out = (aw_dispersion){0};
    if (!aw_is_gzipped(bytes, size))
        AW_TRY(aw_decode(pool, path, bytes, size, &text, error));
    bool own = !text || strstr(text, "# Mode ");
    if (own && columns)
        return AW_REFUSE(
            "%s:1: this is one of Geopsy's files, whose columns are known; remove --columns", path);
    if (own)
        return text ? read_geopsy(pool, path, text, block, out, error)
                    : aw_target_parse(pool, path, bytes, size, out, error);
    if (!tables)
        return AW_OK;
    AW_TRY(aw_table_parse_into(pool, path, bytes, size, block, &table, error));
    return read_table(pool, table, columns, out, error);
}

aw_status aw_dispersion_read(const char *path, const char *columns, int block,
                             aw_dispersion_point **points, int *count, aw_error *error)
{
    AW_SCRATCH(scratch);
    char *bytes = NULL;
    size_t size = 0;
    aw_dispersion curve;
    *points = NULL;
    *count = 0;
    AW_TRY(aw_file_read(&scratch, path, AW_MAX_TABLE_BYTES, &bytes, &size, error));
    AW_TRY(aw_curve_parse(&scratch, path, bytes, size, columns, block, true, &curve, error));
    *points = calloc((size_t)curve.count + 1, sizeof **points);
    if (!*points)
        return AW_OUT_OF_MEMORY;
    for (; *count < curve.count; ++*count)
        (*points)[*count] = curve.items[*count];
    return AW_OK;
}
