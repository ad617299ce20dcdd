#include "case/table.h"

#include "base/limits.h"
#include "base/system.h"
#include "base/text.h"
#include "case/decode.h"
#include "case/units.h"

#include <stdlib.h>
#include <string.h>

/* The decimal mark that a number shows, or 0: "1,234" could be either. */
static char decimal_mark_of(const char *cell)
{
    const char *digits = cell + (*cell == '+' || *cell == '-'), *first = strpbrk(digits, ".,");
    if (!first)
        return 0;
    const char *last = first;
    for (const char *next = first; next; next = strpbrk(next + 1, ".,"))
        last = next;
    if (last != first && *last == *first)
        return *last == '.' ? ',' : '.';
    bool grouped = last == first && first > digits && first <= digits + 3 && *digits != '0' &&
                   strlen(first) == 4 && strspn(first + 1, "0123456789") == 3;
    return (char)(grouped ? 0 : *last);
}

static aw_status find_decimal_mark(aw_table *table, aw_error *error)
{
    const aw_row *witness = NULL;
    for (int i = 0; i < table->rows.count; i++) {
        const aw_row *row = &table->rows.items[i];
        for (int k = 0; k < row->width; k++) {
            const char *cell = row->cells[k];
            char mark = (char)(aw_cell_is_number(cell) ? decimal_mark_of(cell) : 0);
            if (mark && witness && mark != table->decimal_mark)
                return AW_REFUSE("%s:%d: '%s' has another decimal mark than line %d; use points or "
                                 "commas throughout",
                                 table->path, row->line, cell, witness->line);
            if (mark && !witness) {
                witness = row;
                table->decimal_mark = mark;
            }
        }
    }
    return AW_OK;
}

static aw_status fill(aw_table *table, const char *name, const char *bytes, size_t size, bool keyed,
                      int block, aw_error *error)
{
    AW_TRY(aw_pool_print(&table->pool, &table->path, error, "%s", name));
    char *text = NULL;
    AW_TRY(aw_decode(&table->pool, name, bytes, size, &text, error));
    aw_plain_signs(text);
    aw_grid grid;
    AW_TRY(aw_grid_cut(&table->pool, name, text, keyed, &grid, error));
    table->separator = grid.separator;
    if (keyed)
        return aw_table_lay_out_keyed(table, &grid, error);
    AW_TRY(aw_table_lay_out(table, &grid, block, error));
    return find_decimal_mark(table, error);
}

aw_status aw_table_parse(const char *name, const char *bytes, size_t size, bool keyed, int block,
                         aw_table **out, aw_error *error)
{
    *out = calloc(1, sizeof **out);
    if (!*out)
        return AW_OUT_OF_MEMORY;
    aw_status status = fill(*out, name, bytes, size, keyed, block, error);
    if (status != AW_OK) {
        aw_table_destroy(*out);
        *out = NULL;
    }
    return status;
}

static aw_status read_table(const char *path, bool keyed, int block, aw_table **out,
                            aw_error *error)
{
    AW_SCRATCH(scratch);
    char *bytes = NULL;
    size_t size = 0;
    *out = NULL;
    AW_TRY(aw_file_read(&scratch, path, AW_MAX_TABLE_BYTES, &bytes, &size, error));
    return aw_table_parse(path, bytes, size, keyed, block, out, error);
}

aw_status aw_table_read(const char *path, int block, aw_table **out, aw_error *error)
{
    return read_table(path, false, block, out, error);
}

aw_status aw_table_read_keyed(const char *path, aw_table **out, aw_error *error)
{
    return read_table(path, true, 0, out, error);
}

void aw_table_destroy(aw_table *table)
{
    if (table)
        aw_pool_clear(&table->pool);
    free(table);
}

static void release(void *table)
{
    aw_table_destroy(table);
}

aw_status aw_table_read_into(aw_pool *pool, const char *path, int block, aw_table **out,
                             aw_error *error)
{
    AW_TRY(aw_table_read(path, block, out, error));
    return aw_pool_adopt(pool, release, *out, error);
}

int aw_table_row_count(const aw_table *table)
{
    return table->rows.count;
}

int aw_table_column_count(const aw_table *table)
{
    return table->width;
}

const char *aw_table_column_name(const aw_table *table, int column)
{
    return table->names[column];
}

const char *aw_table_column_unit(const aw_table *table, int column)
{
    return table->units[column];
}

const char *aw_table_text(const aw_table *table, int row, int column)
{
    return aw_row_cell(&table->rows.items[row], column);
}

aw_status aw_table_find_column(const aw_table *table, const char *name, int *column,
                               aw_error *error)
{
    aw_phrase bare = aw_phrase_of("%.*s", (int)strcspn(name, "(["), name);
    aw_guess guess = {.word = aw_trim(bare.text)};
    int matches = 0;
    for (int i = 0; i < table->width; i++) {
        if (!*table->names[i])
            continue;
        aw_guess_offer(&guess, table->names[i]);
        if (aw_same_word(table->names[i], guess.word)) {
            *column = i;
            matches++;
        }
    }
    if (matches > 1)
        return AW_REFUSE("%s:%d: %d columns are called '%s'; give the column's number, from 1",
                         table->path, table->header_line, matches, name);
    if (matches)
        return AW_OK;
    char *end = NULL;
    long number = strtol(name, &end, 10);
    if (!*end && number >= 1 && number <= table->width) {
        *column = (int)number - 1;
        return AW_OK;
    }
    if (!guess.count)
        return AW_REFUSE("%s:%d: there is no header, so no column is called '%s'; give the "
                         "column's number, from 1 to %d",
                         table->path, table->header_line, name, table->width);
    return AW_REFUSE("%s:%d: no column is called '%s'; %s", table->path, table->header_line, name,
                     aw_guess_advice(&guess).text);
}

static aw_phrase label(const aw_table *table, int column)
{
    return *table->names[column] ? aw_phrase_of("column '%s'", table->names[column])
                                 : aw_phrase_of("column %d", column + 1);
}

static aw_status read_cell(const aw_table *table, const aw_row *row, int column, double *value,
                           aw_error *error)
{
    const char *cell = aw_row_cell(row, column);
    /* Blanks do not show which cell is missing, and a surplus cell may be half of a number. */
    bool shifted = table->separator == ' '
                       ? row->width != table->width
                       : row->width > table->width && aw_cell_is_number(row->cells[table->width]);
    if (shifted)
        return AW_REFUSE("%s:%d: this row has %d cells where the table has %d; fill any gap, and "
                         "do not use commas both between and inside numbers",
                         table->path, row->line, row->width, table->width);
    if (!*cell)
        return AW_REFUSE("%s:%d: there is a gap in %s; fill it in, or remove the row", table->path,
                         row->line, label(table, column).text);
    char mark = table->decimal_mark;
    if (!mark && table->separator != ';' && strchr(cell, ',') && aw_cell_is_number(cell))
        return AW_REFUSE("%s:%d: the comma in '%s' may mark decimals or thousands; write the "
                         "numbers with decimal points",
                         table->path, row->line, cell);
    if (!mark)
        mark = strchr(cell, ',') ? ',' : '.';
    char plain[400];
    size_t length = 0;
    for (const char *c = cell; *c && length < sizeof plain - 1; c++)
        if (*c == mark || !strchr("., ", *c))
            plain[length++] = (char)(*c == mark ? '.' : *c);
    plain[length] = '\0';
    const char *end = aw_cell_is_number(cell) ? aw_scan_number(plain, value) : NULL;
    if (!end || *end || length == sizeof plain - 1)
        return AW_REFUSE("%s:%d: '%s' in %s is not a finite number; correct it, or remove the row",
                         table->path, row->line, aw_phrase_of("%s", cell).text,
                         label(table, column).text);
    return AW_OK;
}

aw_status aw_table_numbers(const aw_table *table, int column, const char *unit, double *values,
                           aw_error *error)
{
    double factor = 1;
    aw_error cause;
    if (unit && *table->units[column] &&
        aw_unit_factor(table->units[column], unit, &factor, &cause) != AW_OK)
        return AW_REFUSE("%s:%d: in %s, %s", table->path, table->header_line,
                         label(table, column).text, cause.message);
    for (int i = 0; i < table->rows.count; i++) {
        AW_TRY(read_cell(table, &table->rows.items[i], column, &values[i], error));
        values[i] *= factor;
    }
    return AW_OK;
}

static int default_time_column(const aw_table *table)
{
    for (int i = 0; i < table->width; i++)
        if (aw_same_word(table->names[i], "time") || aw_same_word(table->names[i], "t"))
            return i;
    int first = 0;
    while (first + 1 < table->width && !*table->names[first] && !*aw_table_text(table, 0, first) &&
           !*aw_table_text(table, table->rows.count - 1, first))
        first++;
    return first;
}

aw_status aw_table_times(const aw_table *table, const char *name, const char *unit, double *values,
                         int *column, aw_error *error)
{
    *column = default_time_column(table);
    if (name)
        AW_TRY(aw_table_find_column(table, name, column, error));
    AW_TRY(aw_table_numbers(table, *column, "s", values, error));
    const char *own = table->units[*column];
    double given = 1, stated = 1;
    aw_error cause;
    if (unit && aw_unit_factor(unit, "s", &given, &cause) != AW_OK)
        return AW_REFUSE("%s:%d: for its times, %s", table->path, table->header_line,
                         cause.message);
    if (unit && *own && !aw_unit_factor(own, "s", &stated, NULL) &&
        (stated > given * (1 + 1e-9) || given > stated * (1 + 1e-9)))
        return AW_REFUSE(
            "%s:%d: the header gives the times in %s, but the time unit is %s; remove one",
            table->path, table->header_line, own, unit);
    for (int i = 0; i < table->rows.count; i++) {
        values[i] *= *own ? 1 : given;
        if (i && values[i] <= values[i - 1])
            return AW_REFUSE("%s:%d: the time %s does not increase from %s on the row before; sort "
                             "the rows, and remove repeats",
                             table->path, table->rows.items[i].line,
                             aw_table_text(table, i, *column),
                             aw_table_text(table, i - 1, *column));
    }
    if (table->rows.count < 2)
        return AW_REFUSE("%s:%d: there is only one row; a history needs two or more", table->path,
                         table->rows.items[0].line);
    return AW_OK;
}
