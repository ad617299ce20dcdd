#include "formats/table_numbers.h"

#include "text/numbers.h"
#include "text/units.h"
#include "text/words.h"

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

aw_status aw_table_find_decimal_mark(aw_table *table, bool with_units, aw_error *error)
{
    const aw_row *witness = NULL;
    for (int i = 0; i < table->rows.count; i++) {
        const aw_row *row = &table->rows.items[i];
        for (int k = 0; k < row->width; k++) {
            aw_phrase number;
            const char *cell = row->cells[k];
            if (with_units) {
                number = aw_cell_number_part(cell);
                cell = number.text;
            }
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

aw_status aw_table_plain_number(const aw_table *table, const aw_row *row, const char *cell,
                                aw_phrase *out, aw_error *error)
{
    char mark = table->decimal_mark;
    /* Semicolons go with decimal commas, and every other separator with decimal points. */
    bool semicolons = table->separator == ';' && table->width > 1;
    if (!mark && strchr(cell, semicolons ? '.' : ',') && aw_cell_is_number(cell))
        return AW_REFUSE("%s:%d: the %s in '%s' may mark decimals or thousands; add a 0 to its end "
                         "if it is decimal, or else remove the marks",
                         table->path, row->line, semicolons ? "point" : "comma", cell);
    if (!mark)
        mark = strchr(cell, ',') ? ',' : '.';
    size_t length = 0;
    for (const char *c = cell; *c && length < sizeof out->text - 1; c++)
        if (*c == mark || !strchr("., ", *c))
            out->text[length++] = (char)(*c == mark ? '.' : *c);
    out->text[length] = '\0';
    return AW_OK;
}

static aw_phrase label(const aw_table *table, int column)
{
    return *table->names[column] ? aw_phrase_of("column '%s'", table->names[column])
                                 : aw_phrase_of("column %d", column + 1);
}

aw_status aw_table_cell_number(const aw_table *table, const aw_row *row, int column, double *value,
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
    aw_phrase plain;
    AW_TRY(aw_table_plain_number(table, row, cell, &plain, error));
    const char *end = aw_cell_is_number(cell) ? aw_scan_number(plain.text, value) : NULL;
    if (!end || *end || strlen(cell) >= sizeof plain.text)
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
        AW_TRY(aw_table_cell_number(table, &table->rows.items[i], column, &values[i], error));
        values[i] *= factor;
    }
    return AW_OK;
}

/* By its name, then by its unit, then by part of its name; or else the first that is not empty. */
static int default_time_column(const aw_table *table)
{
    AW_PLAIN_LOCALE;
    for (int i = 0; i < table->width; i++)
        if (aw_same_word(table->names[i], "time") || aw_same_word(table->names[i], "t"))
            return i;
    for (int pass = 0; pass < 2; pass++)
        for (int i = 0; i < table->width; i++) {
            double factor = 0;
            bool timed = pass ? strcasestr(table->names[i], "time") != NULL
                              : aw_unit_factor(table->units[i], "s", &factor, NULL) == AW_OK;
            if (timed && aw_cell_is_number(aw_table_text(table, table->rows.count - 1, i)))
                return i;
        }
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
    const char *own = unit && table->deflectometer ? "" : table->units[*column];
    AW_TRY(aw_table_numbers(table, *column, *own ? "s" : NULL, values, error));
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
