#include "formats/elevations.h"

#include "base/file.h"
#include "base/limits.h"
#include "formats/table.h"
#include "formats/table_read.h"
#include "text/decode.h"
#include "text/numbers.h"
#include "text/units.h"
#include "text/words.h"

#include <stdlib.h>
#include <string.h>

enum { COLUMNS, ROWS, X_CORNER, Y_CORNER, X_CENTRE, Y_CENTRE, SIZE, DX, DY, NO_DATA, FIELDS };
static const char *const fields[FIELDS] = {"ncols",     "nrows",       "xllcorner", "yllcorner",
                                           "xllcenter", "yllcenter",   "cellsize",  "dx",
                                           "dy",        "nodata_value"};

typedef struct {
    const char *name;
    char *at;
    int line;
} scanner;

static void skip_blanks(scanner *in)
{
    for (; aw_is_space(*in->at) || *in->at == '\n'; in->at++)
        in->line += *in->at == '\n';
}

/* The field whose name comes next; or FIELDS. */
static int next_field(scanner *in)
{
    skip_blanks(in);
    size_t length = strcspn(in->at, " \t\n");
    int k = 0;
    while (k < FIELDS && (strlen(fields[k]) != length || !aw_same_start(in->at, fields[k], length)))
        k++;
    in->at += k < FIELDS ? length : 0;
    return k;
}

/* Blanks part the numbers, so a comma is a decimal mark. */
static aw_status next_number(scanner *in, double *value, aw_error *error)
{
    skip_blanks(in);
    int length = (int)fmin((double)strcspn(in->at, " \t\n"), 60);
    char *comma = memchr(in->at, ',', (size_t)length);
    if (comma)
        *comma = '.';
    if (!length)
        return AW_REFUSE(
            "%s:%d: the grid ends before its ncols times nrows heights; export it again", in->name,
            in->line);
    if (aw_same_start(in->at, "nan", 3) && length == 3)
        *value = NAN;
    else if (aw_scan_number(in->at, value) != in->at + length)
        return AW_REFUSE("%s:%d: '%.*s' is not a number; correct it", in->name, in->line, length,
                         in->at);
    in->at += length;
    return AW_OK;
}

/* Programs mark a gap with one of these, and often do not say so. Such a height is real only if
 * others lie near it. Returns the place of the first gap, or -1. */
static int find_marked_gap(const double *heights, int count, double metres)
{
    static const double marks[] = {-999,   -999.25, -9999, -9999.25, -99999, -999999,
                                   -32767, -32768,  9999,  32767,    65535,  99999};
    for (int m = 0; m < AW_COUNT(marks); m++) {
        double mark = marks[m] * metres;
        int first = -1;
        bool near = false;
        for (int k = count - 1; k >= 0; k--)
            if (aw_are_apart(heights[k], mark))
                near = near || fabs(heights[k] / mark - 1) < 0.1;
            else
                first = k;
        if (first >= 0 && !near)
            return first;
    }
    return -1;
}

static aw_status refuse_gap(const char *name, int line, const aw_elevations *grid, int at,
                            aw_error *error)
{
    int columns = grid->lines[0].count;
    return AW_REFUSE(
        "%s:%d: the grid has a gap at x = %.9g m, y = %.9g m; fill it in, or crop the grid", name,
        line, grid->lines[0].items[at % columns], grid->lines[1].items[at / columns]);
}

static aw_status read_esri(aw_pool *pool, scanner *in, int field, double metres, aw_elevations *out,
                           aw_error *error)
{
    double header[FIELDS];
    for (int k = 0; k < FIELDS; k++)
        header[k] = NAN;
    for (; field < FIELDS; field = next_field(in))
        AW_TRY(next_number(in, &header[field], error));
    for (int axis = 0; axis < 2; axis++) {
        double count = header[COLUMNS + axis],
               size = isnan(header[SIZE]) ? header[DX + axis] : header[SIZE];
        double first = isnan(header[X_CENTRE + axis]) ? header[X_CORNER + axis] + size / 2
                                                      : header[X_CENTRE + axis];
        if (!(count >= 2 && count == floor(count) && size > 1e-9 * fabs(first) && size < 1e30))
            return AW_REFUSE(
                "%s:1: the header needs ncols and nrows of 2 or more, xllcorner, yllcorner and a "
                "cellsize above 0; export the grid again",
                in->name);
        if (!(header[COLUMNS] * header[ROWS] <= AW_MAX_ELEVATIONS))
            return AW_REFUSE("%s:1: the grid has no size, or passes the limit of %d heights; crop "
                             "or resample it",
                             in->name, AW_MAX_ELEVATIONS);
        for (int i = 0; i < count; i++)
            AW_APPEND(pool, out->lines[axis], metres * (first + i * size));
    }
    int columns = out->lines[0].count, rows = out->lines[1].count;
    AW_SCRATCH(scratch);
    int *lines = NULL;
    AW_NEW(&scratch, lines, columns * rows);
    AW_NEW(pool, out->heights, columns * rows);
    for (int k = 0; k < columns * rows; k++) {
        int row = rows - 1 - k / columns;
        double height = 0;
        AW_TRY(next_number(in, &height, error));
        int at = row * columns + k % columns;
        if (isnan(height) || height == header[NO_DATA] || fabs(height) > 1e30)
            return refuse_gap(in->name, in->line, out, at, error);
        out->heights[at] = metres * height;
        lines[at] = in->line;
    }
    int gap = find_marked_gap(out->heights, columns * rows, metres);
    if (gap >= 0)
        return refuse_gap(in->name, lines[gap], out, gap, error);
    skip_blanks(in);
    return *in->at ? AW_REFUSE(
                         "%s:%d: there are more than ncols times nrows heights; correct the header",
                         in->name, in->line)
                   : AW_OK;
}

/* The last line that is not beyond x, or the first; never the very last. */
static int interval_of(const aw_numbers *lines, double x)
{
    int low = 0, high = lines->count - 1;
    while (high - low > 1)
        *(lines->items[(low + high) / 2] <= x ? &low : &high) = (low + high) / 2;
    return low;
}

static aw_status find_lines(aw_pool *pool, const double *values, int count, aw_numbers *out,
                            aw_error *error)
{
    AW_NEW(pool, out->items, count);
    memcpy(out->items, values, (size_t)count * sizeof *values);
    aw_numbers_sort(&(aw_numbers){out->items, count});
    for (int k = 0; k < count; k++)
        if (!k || aw_are_apart(out->items[k], out->items[out->count - 1]))
            out->items[out->count++] = out->items[k];
    return AW_OK;
}

static aw_status read_column(aw_pool *pool, const aw_table *table, int axis, double metres,
                             double **out, int *found, aw_error *error)
{
    static const char *const names[][3] = {
        {"x", "easting", "east"}, {"y", "northing", "north"}, {"z", "elevation", "height"}};
    int column = table->width == 3 ? axis : -1;
    for (int k = 0; k < 3 * table->width; k++)
        column = aw_same_word(table->names[k / 3], names[axis][k % 3]) ? k / 3 : column;
    if (column < 0)
        return AW_REFUSE(
            "%s:%d: no column is called %s; give three columns, or name them x, y and z",
            table->path, table->header_line, names[axis][0]);
    *found = column;
    AW_NEW(pool, *out, table->rows.count);
    AW_TRY(aw_table_numbers(table, column, "m", *out, error));
    for (int row = 0; row < table->rows.count && !*table->units[column]; row++)
        (*out)[row] *= metres;
    return AW_OK;
}

static aw_status read_points(aw_pool *pool, const aw_table *table, double metres,
                             aw_elevations *out, aw_error *error)
{
    AW_SCRATCH(scratch);
    double *values[3];
    int count = table->rows.count, *lines = NULL, height_column = 0;
    for (int axis = 0; axis < 3; axis++)
        AW_TRY(read_column(&scratch, table, axis, metres, &values[axis], &height_column, error));
    for (int axis = 0; axis < 2; axis++)
        AW_TRY(find_lines(pool, values[axis], count, &out->lines[axis], error));
    int columns = out->lines[0].count, rows = out->lines[1].count;
    if (columns < 2 || rows < 2 || (double)columns * rows > 2.0 * count)
        return AW_REFUSE(
            "%s:%d: these points do not lie on a grid of 2 by 2 or more; resample them onto one",
            table->path, table->header_line);
    AW_NEW(pool, out->heights, columns * rows);
    AW_NEW(&scratch, lines, columns * rows);
    for (int k = 0; k < count; k++) {
        int at = 0;
        for (int axis = 1; axis >= 0; axis--) {
            const aw_numbers *own = &out->lines[axis];
            int i = interval_of(own, values[axis][k]);
            at = at * columns + i + (2 * values[axis][k] > own->items[i] + own->items[i + 1]);
        }
        if (lines[at])
            return AW_REFUSE("%s:%d: this point is on line %d already; remove one", table->path,
                             table->rows.items[k].line, lines[at]);
        lines[at] = table->rows.items[k].line;
        out->heights[at] = values[2][k];
    }
    for (int at = 0; at < columns * rows; at++)
        if (!lines[at])
            return refuse_gap(table->path, table->header_line, out, at, error);
    double unit = metres; /* in which the file gives its heights */
    aw_unit_factor(table->units[height_column], "m", &unit, NULL);
    int gap =
        find_marked_gap(out->heights, columns * rows, *table->units[height_column] ? unit : metres);
    return gap < 0 ? AW_OK : refuse_gap(table->path, lines[gap], out, gap, error);
}

/* No ground is so steep, but heights in metres over longitudes and latitudes look so. */
static bool is_in_degrees(const aw_elevations *grid, double metres)
{
    const aw_numbers *x = &grid->lines[0], *y = &grid->lines[1];
    const aw_range east = {x->items[0] / metres, x->items[x->count - 1] / metres},
                   north = {y->items[0] / metres, y->items[y->count - 1] / metres};
    return east.low >= -181 && east.high <= 361 && north.low >= -181 && north.high <= 181 &&
           (grid->range.high - grid->range.low) / metres >
               10 * fmax(east.high - east.low, north.high - north.low);
}

aw_status aw_elevations_parse(aw_pool *pool, const char *name, const char *bytes, size_t size,
                              double metres, aw_elevations *out, aw_error *error)
{
    AW_SCRATCH(scratch);
    scanner in = {name, NULL, 1};
    *out = (aw_elevations){.range = {INFINITY, -INFINITY}};
    AW_TRY(aw_decode(&scratch, name, bytes, size, &in.at, error));
    aw_plain_signs(in.at);
    int field = next_field(&in);
    if (field < FIELDS) {
        AW_TRY(read_esri(pool, &in, field, metres, out, error));
    } else {
        aw_table *table = NULL;
        AW_TRY(aw_table_parse_into(&scratch, name, bytes, size, AW_ALL_BLOCKS, &table, error));
        AW_TRY(read_points(pool, table, metres, out, error));
    }
    for (int k = 0; k < out->lines[0].count * out->lines[1].count; k++)
        out->range = (aw_range){fmin(out->range.low, out->heights[k]),
                                fmax(out->range.high, out->heights[k])};
    if (is_in_degrees(out, metres))
        return AW_REFUSE(
            "%s:1: x and y seem to be in degrees, as the grid is %.3g wide and its "
            "heights span %.3g; project it to metres, for instance to UTM with gdalwarp",
            name, (out->lines[0].items[out->lines[0].count - 1] - out->lines[0].items[0]) / metres,
            (out->range.high - out->range.low) / metres);
    return AW_OK;
}

aw_status aw_elevations_read(aw_pool *pool, const char *path, double metres, aw_elevations *out,
                             aw_error *error)
{
    AW_SCRATCH(scratch);
    char *bytes = NULL;
    size_t size = 0;
    AW_TRY(aw_file_read(&scratch, path, AW_MAX_TABLE_BYTES, &bytes, &size, error));
    return aw_elevations_parse(pool, path, bytes, size, metres, out, error);
}

void aw_elevations_move(aw_elevations *grid, const double origin[3])
{
    for (int axis = 0; axis < 2; axis++)
        for (int i = 0; i < grid->lines[axis].count; i++)
            grid->lines[axis].items[i] -= origin[axis];
    for (int k = 0; k < grid->lines[0].count * grid->lines[1].count; k++)
        grid->heights[k] -= origin[2];
    grid->range = (aw_range){grid->range.low - origin[2], grid->range.high - origin[2]};
}

/* The weights of four heights in Catmull and Rom's cubic. Returns the second one's line. */
static int weigh(const aw_numbers *lines, double x, double weights[4])
{
    int i = interval_of(lines, x);
    const double *at = lines->items + i;
    double width = at[1] - at[0], t = fmax(fmin((x - at[0]) / width, 1), 0);
    double before = t * (1 - t) * (1 - t) * width / (at[1] - at[i > 0 ? -1 : 0]);
    double after = -t * t * (1 - t) * width / (at[i + 2 < lines->count ? 2 : 1] - at[0]);
    weights[0] = -before;
    weights[1] = (1 + 2 * t) * (1 - t) * (1 - t) - after;
    weights[2] = t * t * (3 - 2 * t) + before;
    weights[3] = after;
    return i;
}

double aw_elevations_at(const aw_elevations *grid, double x, double y)
{
    double along[2][4], sum = 0;
    int columns = grid->lines[0].count, i = weigh(&grid->lines[0], x, along[0]),
        j = weigh(&grid->lines[1], y, along[1]);
    for (int k = 0; k < 16; k++) {
        int column = (int)fmax(fmin(i - 1 + k % 4, columns - 1), 0), shift = k / 4;
        int row = (int)fmax(fmin(j - 1 + shift, grid->lines[1].count - 1), 0);
        sum += along[0][k % 4] * along[1][shift] * grid->heights[row * columns + column];
    }
    return fmax(fmin(sum, grid->range.high), grid->range.low);
}
