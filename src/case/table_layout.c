/* Tells a table's data from its titles, header, units and notes. */
#include "base/text.h"
#include "case/table.h"
#include "case/units.h"

#include <math.h>
#include <string.h>

typedef struct {
    int first, end, rows; /* among the grid's rows */
} block_span;

/* The width of the data, and its first column of numbers, from the fullest rows. */
typedef struct {
    int width, lead, numbers;
} pattern;

static pattern find_pattern(const aw_grid *grid, bool mostly_numbers)
{
    /* Boyer and Moore's vote finds the shape that most rows of numbers share. */
    pattern best = {0, 0, 0};
    int votes = 0;
    for (int i = 0; i < grid->rows.count; i++) {
        const aw_row *row = &grid->rows.items[i];
        pattern own = {row->width, 0, aw_row_numbers(row)};
        if (own.numbers < 2 || (mostly_numbers && 2 * own.numbers <= own.width))
            continue;
        while (!aw_cell_is_number(row->cells[own.lead]))
            own.lead++;
        if (votes == 0)
            best = own;
        votes += own.width == best.width && own.lead == best.lead ? 1 : -1;
    }
    return best;
}

/* What a program writes in place of a number that it does not have. */
static bool is_placeholder(const char *cell)
{
    static const char *const words[] = {"nan", "inf", "-inf", "n/a", "na", "#n/a", "null"};
    for (int i = 0; i < AW_COUNT(words); i++)
        if (aw_same_word(cell, words[i]))
            return true;
    return *cell == '#' && !strchr(cell, ' ') && strchr("!?", cell[strlen(cell) - 1]);
}

static bool is_comment(const aw_row *row)
{
    return *row->cells[0] && strchr("#%!", *row->cells[0]) && !is_placeholder(row->cells[0]);
}

static bool starts_with_number(const aw_row *row, pattern p)
{
    return !is_comment(row) && aw_cell_is_number(aw_row_cell(row, p.lead));
}

static bool is_full_data(const aw_row *row, pattern p)
{
    return starts_with_number(row, p) && 2 * aw_row_numbers(row) > p.numbers;
}

/* A damaged row stays in the data, so that using it gives an error rather than a shorter table. */
static bool continues_data(const aw_grid *grid, int i, pattern p)
{
    const aw_row *row = &grid->rows.items[i];
    int numbers = aw_row_numbers(row);
    bool enclosed = i + 1 < grid->rows.count && is_full_data(row + 1, p);
    if (starts_with_number(row, p))
        return enclosed || row->width <= p.width || 2 * numbers > p.numbers;
    if (is_comment(row) || !numbers || row->width > p.width)
        return false;
    const char *lead = aw_row_cell(row, p.lead);
    return !*lead || is_placeholder(lead) || (enclosed && 2 * numbers >= p.numbers);
}

/* A first row with a damaged first cell must not pass for a header. */
static bool is_damaged_start(const aw_grid *grid, int i, pattern p)
{
    const aw_row *row = &grid->rows.items[i];
    if (is_comment(row) || row->width != p.width || aw_row_numbers(row) != p.numbers - 1)
        return false;
    bool headed = i > 0 && row[-1].width >= p.width && !aw_row_numbers(row - 1) &&
                  row[-1].line + 1 == row->line;
    return headed || !*row->cells[p.lead] || is_placeholder(row->cells[p.lead]);
}

static double rough_value(const char *cell)
{
    aw_phrase copy = aw_phrase_of("%s", cell);
    char *comma = strchr(copy.text, ',');
    if (comma)
        *comma = '.';
    double value = NAN;
    aw_scan_number(copy.text, &value);
    return value;
}

static aw_status find_blocks(aw_pool *pool, const aw_grid *grid, pattern p, block_span **spans,
                             int *count, aw_error *error)
{
    AW_LIST(block_span) blocks = {0};
    const aw_row *rows = grid->rows.items;
    for (int i = 0; i < grid->rows.count; i++) {
        if (!is_full_data(&rows[i], p) &&
            !(starts_with_number(&rows[i], p) && rows[i].width == p.width))
            continue;
        block_span span = {i, i + 1, 1};
        while (span.first > (blocks.count ? blocks.items[blocks.count - 1].end : 0) &&
               is_damaged_start(grid, span.first - 1, p))
            span.first--;
        for (int next = i + 1; next < grid->rows.count; next++) {
            if (is_comment(&rows[next]))
                continue;
            /* After a gap, a first column that falls back to its start begins a new record. */
            const aw_row *last = &rows[span.end - 1];
            double start = rough_value(aw_row_cell(&rows[i], p.lead));
            bool restarts = rows[next].line > last->line + 1 &&
                            rough_value(aw_row_cell(&rows[next], p.lead)) == start &&
                            rough_value(aw_row_cell(last, p.lead)) > start;
            if (restarts || !continues_data(grid, next, p))
                break;
            span.end = next + 1;
            span.rows++;
        }
        /* A lone line of numbers of another width is part of a title or a note. */
        if (span.rows > 1 || rows[i].width == p.width)
            AW_APPEND(pool, blocks, span);
        i = span.end - 1;
    }
    *spans = blocks.items;
    *count = blocks.count;
    return AW_OK;
}

/* Splits "Time (ms)", "Force [kN]" or "Time / ms" into a name and a unit. */
static aw_status name_column(aw_table *table, int column, const char *cell, aw_error *error)
{
    AW_TRY(aw_pool_print(&table->pool, &table->names[column], error, "%s",
                         cell + strspn(cell, "#%! ")));
    char *name = (char *)table->names[column], *open = strpbrk(name, "([");
    char *close = open ? strrchr(open, *open == '(' ? ')' : ']') : NULL,
         *slash = strstr(name, " / ");
    if (close) {
        *open = *close = '\0';
        table->units[column] = aw_trim(open + 1);
    } else if (slash && aw_is_unit(slash + 3)) {
        *slash = '\0';
        table->units[column] = slash + 3;
    }
    table->names[column] = aw_trim(name);
    return AW_OK;
}

/* Blanks cut a header's "Time (ms)" and "Peak force" apart. Three ways of joining are tried: units
 * to their names; words parted by single blanks too; and everything up to each closing bracket. */
static aw_status rejoin(aw_pool *pool, const aw_row *row, int way, aw_row *out, aw_error *error)
{
    *out = (aw_row){.line = row->line, .text = row->text};
    AW_NEW(pool, out->cells, row->width + 1);
    const char *c = row->text + strspn(row->text, "#%! \t"), *start = c;
    for (int depth = 0; start; c++) {
        bool last = !*c || *c == '\n';
        depth += (*c == '(' || *c == '[') - (*c == ')' || *c == ']');
        if (!last && !(aw_is_space(*c) && depth <= 0 && !aw_is_space(c[-1])))
            continue;
        size_t blanks = last ? 0 : strspn(c, " \t");
        bool parted = way == 0   ? true
                      : way == 1 ? blanks > 1 || *c == '\t'
                                 : strchr(")]", c[-1]) != NULL;
        if (!last && (!parted || c[blanks] == '(' || c[blanks] == '['))
            continue;
        if (c > start && out->width <= row->width)
            AW_TRY(aw_pool_print(pool, &out->cells[out->width++], error, "%.*s", (int)(c - start),
                                 start));
        start = last ? NULL : c + blanks;
    }
    return AW_OK;
}

/* Sets *header to the row as one cell for each column, or its width to 0 if it is not that. */
static aw_status as_header(aw_table *table, const aw_row *row, aw_row *header, aw_error *error)
{
    *header = *row;
    bool blanks = table->separator == ' ';
    bool bracketed = row->width > 1 && strchr("([", *row->cells[0]) && *row->cells[0];
    if (blanks && (bracketed || memchr(row->text, '"', strcspn(row->text, "\n"))) &&
        row->width == table->width)
        return AW_OK;
    for (int way = 0; blanks && way < 3; way++) {
        AW_TRY(rejoin(&table->pool, row, way, header, error));
        if (header->width == table->width)
            return AW_OK;
    }
    /* With a separator, columns at the end may be empty or unnamed. */
    bool adjacent = row->line + 2 >= table->rows.items[0].line && row[1].line == row->line + 1;
    if (blanks || (row->width < table->width && (!adjacent || 2 * row->width <= table->width)))
        header->width = 0;
    return AW_OK;
}

static const char *unbracketed(aw_phrase *room, const char *cell)
{
    size_t length = strlen(cell);
    bool wrapped = length >= 2 && strchr("([", *cell) && strchr(")]", cell[length - 1]);
    *room = aw_phrase_of("%.*s", (int)length - 2 * wrapped, cell + wrapped);
    return aw_trim(room->text);
}

/* Many names are also units ("force", "d1"), so one cell must be a time, a length or a pressure. */
static bool holds_units(const aw_row *row)
{
    int units = 0, filled = 0;
    bool telling = false;
    for (int i = 0; i < row->width; i++) {
        aw_phrase room;
        filled += *row->cells[i] != '\0';
        const char *cell = unbracketed(&room, row->cells[i]);
        double factor = 0;
        units += aw_is_unit(cell);
        telling = telling || (*cell && !aw_is_digit(cell[strlen(cell) - 1]) &&
                              aw_unit_factor(cell, "s|m|Pa", &factor, NULL) == AW_OK);
    }
    return telling && 3 * units >= 2 * filled;
}

static aw_status read_header(aw_table *table, const aw_row *names, const aw_row *units,
                             aw_error *error)
{
    if (names->width > table->width)
        table->width = names->width;
    AW_NEW(&table->pool, table->names, table->width);
    AW_NEW(&table->pool, table->units, table->width);
    table->header_line = names->width ? names->line : table->rows.items[0].line;
    for (int i = 0; i < table->width; i++) {
        aw_phrase room;
        AW_TRY(aw_pool_print(&table->pool, &table->units[i], error, "%s",
                             unbracketed(&room, aw_row_cell(units, i))));
        AW_TRY(name_column(table, i, aw_row_cell(names, i), error));
    }
    return AW_OK;
}

static bool has_bracketed_unit(const aw_row *row)
{
    const char *end = row->text + strcspn(row->text, "\n");
    for (const char *c = row->text; c < end; c++)
        if ((*c == '(' || *c == '[') &&
            aw_is_unit(aw_phrase_of("%.*s", (int)strcspn(c + 1, ")]\n"), c + 1).text))
            return true;
    return false;
}

/* The header is the nearest line above the data with a cell for each column. */
static aw_status find_header(aw_table *table, const aw_grid *grid, int first, aw_error *error)
{
    aw_row found[2] = {{0}};
    int count = 0;
    for (int i = first - 1; i >= 0 && i >= first - 20 && count < 2; i--) {
        const aw_row *row = &grid->rows.items[i];
        AW_TRY(as_header(table, row, &found[count], error));
        bool ruled = !row->text[strspn(row->text, "-=_ \t,;|")] ||
                     row->text[strspn(row->text, "-=_ \t,;|")] == '\n';
        bool setting = *row->cells[0] && row->cells[0][strlen(row->cells[0]) - 1] == ':';
        if (found[count].width && !ruled && !setting)
            count++;
        else if (count)
            break;
    }
    const aw_row none = {0};
    if (count == 0 && first > 0 && has_bracketed_unit(&grid->rows.items[first - 1]))
        return AW_REFUSE(
            "%s:%d: this line gives units, but not one name for each of the %d columns "
            "below; separate the names as the numbers are",
            table->path, grid->rows.items[first - 1].line, table->width);
    if (count == 2 && holds_units(&found[0]))
        return read_header(table, &found[1], &found[0], error);
    return read_header(table, count ? &found[0] : &none, &none, error);
}

aw_status aw_table_lay_out(aw_table *table, const aw_grid *grid, int block, aw_error *error)
{
    pattern p = find_pattern(grid, true);
    p = p.width ? p : find_pattern(grid, false);
    block_span *blocks = NULL;
    int count = 0;
    if (p.width)
        AW_TRY(find_blocks(&table->pool, grid, p, &blocks, &count, error));
    if (!count)
        return AW_REFUSE("%s:1: there are no rows of two or more numbers here; separate the "
                         "columns with commas, semicolons, tabs or spaces",
                         table->path);
    if (block > count || block < 0 || (block == 0 && count > 1))
        return AW_REFUSE("%s:%d: the file has %d block%s of numbers; choose one with `block`, from "
                         "1 to %d, or remove the text between them",
                         table->path, grid->rows.items[blocks[count > 1].first].line, count,
                         count > 1 ? "s" : "", count);
    block_span span = blocks[block ? block - 1 : 0];
    table->width = p.width;
    for (int i = span.first; i < span.end; i++)
        if (!is_comment(&grid->rows.items[i]))
            AW_APPEND(&table->pool, table->rows, grid->rows.items[i]);
    /* A later block without a header of its own has the first block's. */
    bool bare = block > 1 && blocks[block - 2].end == span.first;
    AW_TRY(find_header(table, grid, bare ? blocks[0].first : span.first, error));
    if (block > 1 && !*table->names[table->width - 1] && !*table->names[0])
        AW_TRY(find_header(table, grid, blocks[0].first, error));
    return AW_OK;
}

/* A cell as YAML: a decimal comma becomes a point, and a bare number gains its column's unit. */
static aw_status settle_cell(aw_table *table, aw_row *row, int column, aw_error *error)
{
    const char *cell = row->cells[column];
    aw_phrase number = aw_phrase_of("%.*s", (int)strcspn(cell, " "), cell);
    if (!aw_cell_is_number(number.text))
        return AW_OK;
    const char *rest = cell + strlen(number.text);
    char *comma = strchr(number.text, ',');
    if (comma && table->separator != ';' && strspn(comma + 1, "0123456789") == 3 &&
        number.text[*number.text == '-'] != '0')
        return AW_REFUSE("%s:%d: the comma in '%s' may mark decimals or thousands; write it with a "
                         "decimal point, or with no mark",
                         table->path, row->line, cell);
    if (comma)
        *comma = '.';
    bool bare = !*rest && *table->units[column] && strcmp(table->units[column], "-") != 0;
    return aw_pool_print(&table->pool, &row->cells[column], error, "%s%s%s", number.text,
                         bare ? " " : "", bare ? table->units[column] : rest);
}

aw_status aw_table_lay_out_keyed(aw_table *table, const aw_grid *grid, aw_error *error)
{
    if (!grid->rows.count)
        return AW_REFUSE("%s:1: the file is empty; give a header of keys, and a row for each case",
                         table->path);
    const aw_row *row = grid->rows.items, *end = row + grid->rows.count;
    while (row < end && !aw_row_holds_keys(row))
        row++;
    if (end - row < 2)
        return AW_REFUSE("%s:1: there is no header of keys with rows below it; start with a line "
                         "such as domain.layers.0.thickness,materials.base.young",
                         table->path);
    aw_row header = *row, units = {0};
    if (table->separator == ' ')
        AW_TRY(rejoin(&table->pool, row, 0, &header, error));
    if (end - row > 2 && !aw_row_numbers(row + 1) && holds_units(row + 1))
        units = *++row;
    table->width = header.width;
    for (row++; row < end; row++) {
        /* Notes below the table are one cell of words, or follow a blank line. */
        const char *first = row->cells[0];
        bool wordy = *first && !aw_scan_number(first, NULL) && !strchr("[{", *first);
        bool apart = row->line > row[-1].line + 1 && row->width != header.width;
        bool unlike = table->rows.count && aw_scan_number(table->rows.items[0].cells[0], NULL);
        if (is_comment(row))
            continue;
        if (wordy && unlike && (row->width == 1 || apart || table->separator == ' ') &&
            (row + 1 == end || !aw_scan_number(row[1].cells[0], NULL)))
            break;
        AW_APPEND(&table->pool, table->rows, *row);
    }
    if (!table->rows.count)
        return AW_REFUSE("%s:%d: there are no rows below the header; add one for each case",
                         table->path, header.line);
    AW_TRY(read_header(table, &header, &units, error));
    for (int i = 0; i < table->rows.count; i++) {
        aw_row *own = &table->rows.items[i];
        if (own->width > table->width)
            return AW_REFUSE("%s:%d: this row has %d cells, but the header has %d; quote a value "
                             "that holds the separator",
                             table->path, own->line, own->width, table->width);
        for (int k = 0; k < table->width; k++) {
            if (*table->names[k] && !*aw_row_cell(own, k))
                return AW_REFUSE("%s:%d: there is a gap in the column '%s'; fill it in",
                                 table->path, own->line, table->names[k]);
            if (k < own->width)
                AW_TRY(settle_cell(table, own, k, error));
        }
    }
    return AW_OK;
}
