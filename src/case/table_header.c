#include "case/table_header.h"

#include "base/text.h"
#include "case/units.h"

#include <string.h>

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
aw_status aw_header_rejoin(aw_pool *pool, const aw_row *row, int way, aw_row *out, aw_error *error)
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
        AW_TRY(aw_header_rejoin(&table->pool, row, way, header, error));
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
bool aw_header_holds_units(const aw_row *row)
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

aw_status aw_header_read(aw_table *table, const aw_row *names, const aw_row *units, aw_error *error)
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

aw_status aw_header_find(aw_table *table, const aw_grid *grid, int first, aw_error *error)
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
        return AW_REFUSE("%s:%d: this line gives units, but not one name for each of the %d "
                         "columns below; separate the names as the numbers are",
                         table->path, grid->rows.items[first - 1].line, table->width);
    if (count == 2 && aw_header_holds_units(&found[0]))
        return aw_header_read(table, &found[1], &found[0], error);
    return aw_header_read(table, count ? &found[0] : &none, &none, error);
}
