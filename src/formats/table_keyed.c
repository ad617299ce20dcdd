#include "formats/table_keyed.h"

#include "formats/table_header.h"
#include "formats/table_numbers.h"
#include "text/numbers.h"
#include "text/units.h"

#include <string.h>

/* A cell as YAML: its number is written plainly, and if bare it gains its column's unit. */
static aw_status settle_cell(aw_table *table, aw_row *row, int column, aw_error *error)
{
    aw_phrase number = aw_cell_number_part(row->cells[column]), plain;
    const char *rest = row->cells[column] + strlen(number.text);
    if (!*number.text)
        return AW_OK;
    AW_TRY(aw_table_plain_number(table, row, number.text, &plain, error));
    bool bare = !*rest && *table->units[column] && strcmp(table->units[column], "-") != 0;
    return aw_pool_print(&table->pool, &row->cells[column], error, "%s%s%s", plain.text,
                         bare ? " " : "", bare ? table->units[column] : rest);
}

static aw_status settle_row(aw_table *table, aw_row *row, aw_error *error)
{
    if (row->width > table->width)
        return AW_REFUSE("%s:%d: this row has %d cells, but the header has %d; quote a value that "
                         "holds the separator",
                         table->path, row->line, row->width, table->width);
    for (int k = 0; k < table->width; k++) {
        if (*table->names[k] && !*aw_row_cell(row, k))
            return AW_REFUSE("%s:%d: there is a gap in the column '%s'; fill it in", table->path,
                             row->line, table->names[k]);
        if (k < row->width)
            AW_TRY(settle_cell(table, row, k, error));
    }
    return AW_OK;
}

static bool is_quantity(const char *cell)
{
    aw_phrase number = aw_cell_number_part(cell);
    const char *rest = cell + strlen(number.text);
    rest += strspn(rest, " ");
    return *number.text && (!*rest || aw_is_unit(rest));
}

/* Where the first row starts with a number, notes start after the last that does: with one cell of
 * words, or after a blank line. Words any earlier stay in the table, and are refused there. */
static const aw_row *find_notes(const aw_table *table, const aw_row *first, const aw_row *end)
{
    const aw_row *notes = end;
    while (first < end && (aw_row_is_comment(first) || aw_row_is_rule(first)))
        first++;
    if (first == end || !aw_scan_number(first->cells[0], NULL))
        return end;
    for (const aw_row *row = end - 1; row > first; row--) {
        const char *start = row->cells[0];
        if (!*start || strchr("[{", *start) || is_quantity(start) ||
            (aw_scan_number(start, NULL) && row->width == table->width))
            break;
        bool apart = row->line > row[-1].line + 1 && row->width != table->width;
        if (apart || (!aw_scan_number(start, NULL) && (row->width == 1 || table->separator == ' ')))
            notes = row;
    }
    return notes;
}

aw_status aw_table_lay_out_keyed(aw_table *table, const aw_spreadsheet *sheet, aw_error *error)
{
    if (!sheet->rows.count)
        return AW_REFUSE("%s:1: the file is empty; give a header of keys, and a row for each case",
                         table->path);
    const aw_row *row = sheet->rows.items, *end = row + sheet->rows.count;
    while (row < end && !aw_row_holds_keys(row, sheet->keyed))
        row++;
    if (end - row < 2)
        return AW_REFUSE("%s:1: there is no header of keys with rows below it; start with a line "
                         "such as domain.layers.0.thickness,materials.base.young",
                         table->path);
    aw_row header = *row, units = {0};
    if (table->separator == ' ')
        AW_TRY(aw_header_rejoin(&table->pool, row, 0, &header, error));
    if (end - row > 2 && !aw_row_numbers(row + 1) && aw_header_holds_units(row + 1))
        units = *++row;
    table->width = header.width;
    for (end = find_notes(table, ++row, end); row < end; row++)
        if (!aw_row_is_comment(row) && !aw_row_is_rule(row))
            AW_APPEND(&table->pool, table->rows, *row);
    if (!table->rows.count)
        return AW_REFUSE("%s:%d: there are no rows below the header; add one for each case",
                         table->path, header.line);
    AW_TRY(aw_header_read(table, &header, &units, error));
    AW_TRY(aw_table_find_decimal_mark(table, true, error));
    for (int i = 0; i < table->rows.count; i++)
        AW_TRY(settle_row(table, &table->rows.items[i], error));
    return AW_OK;
}
