#include "formats/log_read.h"

#include "formats/geopsy.h"
#include "formats/las.h"
#include "formats/table_numbers.h"
#include "formats/table_read.h"
#include "formats/table_summary.h"
#include "text/decode.h"

#include <math.h>
#include <string.h>

static aw_status from_table(aw_pool *pool, const aw_table *table, aw_log *out, aw_error *error)
{
    out->header_line = table->header_line;
    for (int k = 0; k < table->width; k++)
        AW_APPEND(pool, out->curves,
                  (aw_curve){table->names[k], aw_table_unit_or_suffix(table, k)});
    for (const aw_row *row = table->rows.items; row < table->rows.items + table->rows.count;
         row++) {
        AW_APPEND(pool, out->lines, row->line);
        for (int k = 0; k < table->width; k++) {
            double value = strpbrk(aw_row_cell(row, k), "0123456789") ? INFINITY : NAN;
            if (aw_cell_is_number(aw_row_cell(row, k)))
                AW_TRY(aw_table_cell_number(table, row, k, &value, error));
            AW_APPEND(pool, out->values, value);
        }
    }
    return AW_OK;
}

aw_status aw_log_parse(aw_pool *pool, const char *path, const char *bytes, size_t size, int block,
                       bool tables, aw_log *out, aw_error *error)
{
    char *text = NULL;
    *out = (aw_log){.path = path, .header_line = 1, .blocks = 1};
    AW_TRY(aw_decode(pool, path, bytes, size, &text, error));
    aw_plain_signs(text);
    if (aw_is_las(text))
        return block > 1 ? AW_REFUSE("%s:1: a LAS file has one block; leave the block out", path)
                         : aw_las_parse(pool, text, out, error);
    if (aw_is_geopsy(text, tables))
        return aw_geopsy_parse(pool, text, block, out, error);
    if (!tables)
        return AW_OK;
    aw_table *table = NULL;
    AW_TRY(aw_table_parse_into(pool, path, bytes, size, block, &table, error));
    /* That has refused several blocks. A half-space's row often has words that made it pass for a
     * footer. */
    if (!block)
        AW_TRY(aw_table_parse_into(pool, path, bytes, size, AW_ALL_BLOCKS, &table, error));
    AW_TRY(aw_table_drop_summaries(table, pool, &out->notes, error));
    return from_table(pool, table, out, error);
}
