/* From a table's cells to numbers in SI. */
#ifndef AW_FORMATS_TABLE_NUMBERS_H
#define AW_FORMATS_TABLE_NUMBERS_H

#include "formats/table.h"

/* The mark that the cells show, which may have units after their numbers. Two are an error. */
aw_status aw_table_find_decimal_mark(aw_table *table, bool with_units, aw_error *error);

/* A cell's number, as it stands. */
aw_status aw_table_cell_number(const aw_table *table, const aw_row *row, int column, double *value,
                               aw_error *error);

/* A number of the table, with a decimal point and no grouping. */
aw_status aw_table_plain_number(const aw_table *table, const aw_row *row, const char *cell,
                                aw_phrase *out, aw_error *error);

#endif
