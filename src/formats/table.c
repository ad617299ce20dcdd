#include "formats/table.h"

#include "text/words.h"

#include <stdlib.h>
#include <string.h>

void aw_table_destroy(aw_table *table)
{
    if (table)
        aw_pool_clear(&table->pool);
    free(table);
}

int aw_table_row_count(const aw_table *table)
{
    return table->rows.count;
}

int aw_table_header_line(const aw_table *table)
{
    return table->header_line;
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

bool aw_table_is_deflectometers(const aw_table *table)
{
    return table->deflectometer;
}

bool aw_table_column_is_numeric(const aw_table *table, int column)
{
    return aw_cell_is_number(aw_table_text(table, 0, column)) ||
           aw_cell_is_number(aw_table_text(table, table->rows.count - 1, column));
}

const char *aw_table_unit_or_suffix(const aw_table *table, int column)
{
    static const char *const units[] = {"m",      "km",      "in", "inch", "ft",   "mi",
                                        "micron", "microns", "N",  "lb",   "lbs",  "Pa",
                                        "Hz",     "C",       "F",  "degC", "degF", "deg"};
    const char *last = strrchr(table->names[column], '_');
    if (last)
        for (int k = 0; !*table->units[column] && k < AW_COUNT(units); k++)
            if (aw_same_word(last + 1, units[k]))
                return last + 1;
    return table->units[column];
}

aw_status aw_table_find_column(const aw_table *table, const char *name, int *column,
                               aw_error *error)
{
    aw_phrase bare = aw_phrase_of("%.*s", (int)strcspn(name, "(["), name);
    aw_guess guess = {.word = aw_trim(bare.text)};
    int matches = 0, unmarked = -1;
    for (int i = 0; i < table->width; i++) {
        if (!*table->names[i])
            continue;
        aw_guess_offer(&guess, table->names[i]);
        if (aw_same_word(aw_unmarked(table->names[i]), aw_unmarked(guess.word)))
            unmarked = i;
        if (aw_same_word(table->names[i], guess.word) ||
            (table->deflectometer && i >= 2 &&
             aw_same_word(aw_phrase_of("d%d", i - 1).text, guess.word))) {
            *column = i;
            matches++;
        }
    }
    if (matches > 1)
        return AW_REFUSE("%s:%d: %d columns are called '%s'; give the column's number, from 1",
                         table->path, table->header_line, matches, name);
    *column = matches ? *column : unmarked;
    if (*column >= 0)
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
