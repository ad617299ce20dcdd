#include "case/key_table.h"
#include "formats/table_read.h"
#include "fuzzer.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    for (int way = 0; way < 3; way++) {
        aw_table *table = NULL;
        aw_error error = {""};
        if (aw_table_parse("table", (const char *)bytes, size, way == 1 ? aw_looks_like_key : NULL,
                           way, &table, &error) != AW_OK) {
            REQUIRE(*error.message);
            continue;
        }
        int rows = aw_table_row_count(table), column = 0;
        REQUIRE(rows > 0);
        double *values = calloc((size_t)rows, sizeof *values);
        aw_table_times(table, NULL, "ms", values, &column, &error);
        aw_table_find_column(table, "Force", &column, &error);
        for (column = 0; column < aw_table_column_count(table); column++) {
            REQUIRE(aw_table_text(table, rows - 1, column) && aw_table_column_name(table, column));
            aw_table_numbers(table, column, "N", values, &error);
        }
        free(values);
        aw_table_destroy(table);
    }
    return 0;
}
