/* A table with keys of a case in its header, and their values in its rows. */
#include "base/text.h"
#include "case/table_header.h"

#include <string.h>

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
        AW_TRY(aw_header_rejoin(&table->pool, row, 0, &header, error));
    if (end - row > 2 && !aw_row_numbers(row + 1) && aw_header_holds_units(row + 1))
        units = *++row;
    table->width = header.width;
    for (row++; row < end; row++) {
        /* Notes below the table are one cell of words, or follow a blank line. */
        const char *first = row->cells[0];
        bool wordy = *first && !aw_scan_number(first, NULL) && !strchr("[{", *first);
        bool apart = row->line > row[-1].line + 1 && row->width != header.width;
        bool unlike = table->rows.count && aw_scan_number(table->rows.items[0].cells[0], NULL);
        if (aw_row_is_comment(row))
            continue;
        if (wordy && unlike && (row->width == 1 || apart || table->separator == ' ') &&
            (row + 1 == end || !aw_scan_number(row[1].cells[0], NULL)))
            break;
        AW_APPEND(&table->pool, table->rows, *row);
    }
    if (!table->rows.count)
        return AW_REFUSE("%s:%d: there are no rows below the header; add one for each case",
                         table->path, header.line);
    AW_TRY(aw_header_read(table, &header, &units, error));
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
