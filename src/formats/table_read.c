#include "formats/table_read.h"

#include "base/file.h"
#include "base/limits.h"
#include "formats/dynatest.h"
#include "formats/jils.h"
#include "formats/table_keyed.h"
#include "formats/table_layout.h"
#include "formats/table_numbers.h"
#include "text/decode.h"

#include <stdlib.h>

static aw_status fill(aw_table *table, const char *name, const char *bytes, size_t size,
                      aw_key_test keyed, int block, aw_error *error)
{
    AW_TRY(aw_pool_print(&table->pool, &table->path, error, "%s", name));
    char *text = NULL;
    AW_TRY(aw_decode(&table->pool, name, bytes, size, &text, error));
    aw_plain_signs(text);
    aw_spreadsheet sheet;
    bool dynatest = !keyed && aw_is_dynatest(text), jils = !keyed && aw_is_jils_history(text);
    AW_TRY(aw_sheet_cut(&table->pool, name, text, keyed, &sheet, error));
    table->separator = sheet.separator;
    if (keyed)
        return aw_table_lay_out_keyed(table, &sheet, error);
    if (dynatest)
        return aw_dynatest_history(&sheet, block, table, error);
    AW_TRY(aw_table_lay_out(table, &sheet, block, error));
    if (jils)
        aw_jils_give_units(table);
    return aw_table_find_decimal_mark(table, false, error);
}

aw_status aw_table_parse(const char *name, const char *bytes, size_t size, aw_key_test keyed,
                         int block, aw_table **out, aw_error *error)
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

aw_status aw_table_read_file(const char *path, aw_key_test keyed, int block, aw_table **out,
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
    return aw_table_read_file(path, NULL, block, out, error);
}

static void release(void *table)
{
    aw_table_destroy(table);
}

aw_status aw_table_parse_into(aw_pool *pool, const char *name, const char *bytes, size_t size,
                              int block, aw_table **out, aw_error *error)
{
    AW_TRY(aw_table_parse(name, bytes, size, NULL, block, out, error));
    return aw_pool_adopt(pool, release, *out, error);
}

aw_status aw_table_read_into(aw_pool *pool, const char *path, int block, aw_table **out,
                             aw_error *error)
{
    AW_TRY(aw_table_read(path, block, out, error));
    return aw_pool_adopt(pool, release, *out, error);
}
