#include "formats/table_header.h"

#include "text/numbers.h"
#include "text/units.h"
#include "text/words.h"

#include <string.h>
#include <unistd.h>

/* The unit that ends a name such as "load_kN" or "Time in ms"; or "". Only those are known that no
 * name would end in by chance. */
static const char *trailing_unit(const char *name)
{
    static const char *const units[] = {"ms",   "msec", "us",  "µs",  "kN",  "lbf", "kip",
                                        "kips", "kPa",  "MPa", "GPa", "psi", "ksi", "mm",
                                        "cm",   "um",   "µm",  "mil", "mils"};
    const char *last = name + strlen(name);
    while (last > name && !strchr(" _/,", last[-1]))
        last--;
    /* In "D 300 mm" it is the unit of the sensor's place. */
    bool placed = last >= name + 2 && aw_is_digit(last[-2]) && last[-1] == ' ';
    if (last > name)
        for (int i = 0; !placed && i < AW_COUNT(units); i++)
            if (aw_same_word(last, units[i]))
                return last;
    return "";
}

/* Splits "Time (ms)", "Force [kN]" or "Time / ms" into a name and a unit. Of several brackets, the
 * last that holds a unit counts. */
static aw_status name_column(aw_table *table, int column, const char *cell, aw_error *error)
{
    AW_TRY(aw_pool_print(&table->pool, &table->names[column], error, "%s", cell));
    char *name = (char *)table->names[column], *slash = strstr(name, " / ");
    bool bracketed = false;
    for (char *open = strpbrk(name, "([{"); open; open = strpbrk(open + 1, "([{")) {
        char *close = open;
        for (int depth = 1; depth && *++close;)
            depth += (strchr("([{", *close) != NULL) - (strchr(")]}", *close) != NULL);
        if (!*close)
            break;
        *open = *close = '\0';
        const char *inside = aw_trim(open + 1);
        if (aw_is_unit(inside) || (!bracketed && !*table->units[column]))
            table->units[column] = inside;
        bracketed = true;
        open = close;
    }
    if (!bracketed && slash && aw_is_unit(slash + 3)) {
        *slash = '\0';
        table->units[column] = slash + 3;
    }
    table->names[column] = aw_trim(name);
    if (!*table->units[column])
        table->units[column] = trailing_unit(table->names[column]);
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
    if (blanks)
        for (int way = 0; way < 3; way++) {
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

/* Many names are also units ("force", "d1"), so one cell must be of a kind that we read. */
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
                              aw_unit_factor(cell, "s|m|Pa|N", &factor, NULL) == AW_OK);
    }
    return telling && 2 * units >= filled;
}

aw_status aw_header_read(aw_table *table, const aw_row *names, const aw_row *units, aw_error *error)
{
    if (names->width > table->width)
        table->width = names->width;
    AW_NEW(&table->pool, table->names, table->width);
    AW_NEW(&table->pool, table->units, table->width);
    table->header_line = names->width ? names->line : table->rows.items[0].line;
    bool commented = names->width && aw_row_is_comment(names); /* else a mark is part of a name */
    for (int i = 0; i < table->width; i++) {
        aw_phrase room;
        AW_TRY(aw_pool_print(&table->pool, &table->units[i], error, "%s",
                             unbracketed(&room, aw_row_cell(units, i))));
        const char *cell = aw_row_cell(names, i);
        AW_TRY(name_column(table, i, commented ? aw_unmarked(cell) : cell, error));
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

/* Whether a cell ends in a bracketed unit of time, as no title's does. */
static bool has_time_unit(const aw_row *row)
{
    for (int i = 0; i < row->width; i++) {
        aw_phrase room;
        const char *open = strpbrk(row->cells[i], "([");
        double factor = 0;
        if (open && aw_unit_factor(unbracketed(&room, open), "s", &factor, NULL) == AW_OK &&
            factor <= 1)
            return true;
    }
    return false;
}

/* Whether the row has only units, and one of them a second or less: "ms,kN". */
static bool is_only_units(const aw_row *row)
{
    bool timed = false;
    for (int i = 0; i < row->width; i++) {
        double factor = 2;
        if (!aw_is_unit(row->cells[i]))
            return false;
        timed =
            timed || (aw_unit_factor(row->cells[i], "s", &factor, NULL) == AW_OK && factor <= 1);
    }
    return timed;
}

aw_status aw_header_find(aw_table *table, const aw_spreadsheet *sheet, int first, aw_error *error)
{
    enum { MOST_LINES = 20, MOST_FOUND = 4 };
    const aw_row none = {0}, *units = &none;
    aw_row found[MOST_FOUND] = {{0}};
    int count = 0;
    for (int i = first - 1; i >= 0 && i >= first - MOST_LINES && count < MOST_FOUND; i--) {
        const aw_row *row = &sheet->rows.items[i];
        AW_TRY(as_header(table, row, &found[count], error));
        bool setting = *row->cells[0] && row->cells[0][strlen(row->cells[0]) - 1] == ':';
        if (found[count].width && !aw_row_is_rule(row) && !setting)
            count++;
        else if (count)
            break;
        else if (aw_header_holds_units(row) && !setting && !aw_row_numbers(row))
            units = row; /* of the first columns only */
    }
    if (count == 0 && first > 0 && has_bracketed_unit(&sheet->rows.items[first - 1]))
        return AW_REFUSE("%s:%d: this line gives units, but not one name for each of the %d "
                         "columns below; separate the names as the numbers are",
                         table->path, sheet->rows.items[first - 1].line, table->width);
    if (count && units->width && table->separator == ' ')
        return AW_REFUSE("%s:%d: this line has fewer units than the table has columns; write - for "
                         "a column that has none",
                         table->path, units->line);
    if (count > 1 && aw_header_holds_units(&found[0]))
        return aw_header_read(table, &found[1], &found[0], error);
    /* A note between the header and the data may have as many cells, but it has no units. */
    int chosen = 0;
    while (chosen < count &&
           !(chosen ? has_time_unit(&found[chosen]) : has_bracketed_unit(&found[0])))
        chosen++;
    chosen = chosen < count ? chosen : 0;
    return aw_header_read(table, count ? &found[chosen] : &none,
                          count && is_only_units(&found[chosen]) ? &found[chosen]
                          : count                                ? units
                                                                 : &none,
                          error);
}
