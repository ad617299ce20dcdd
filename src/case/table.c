#include "case/table.h"

#include "base/limits.h"
#include "base/system.h"
#include "base/text.h"
#include "case/decode.h"

#include <stdlib.h>
#include <string.h>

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
    return aw_table_find_decimal_mark(table, false, error);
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
