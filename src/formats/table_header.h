/* The names and units of a table's columns. */
#ifndef AW_FORMATS_TABLE_HEADER_H
#define AW_FORMATS_TABLE_HEADER_H

#include "formats/table.h"

/* Reads the nearest line above the sheet's row `first` that has a cell for each column. */
aw_status aw_header_find(aw_table *table, const aw_spreadsheet *sheet, int first, aw_error *error);

/* Either row may be empty. */
aw_status aw_header_read(aw_table *table, const aw_row *names, const aw_row *units,
                         aw_error *error);

bool aw_header_holds_units(const aw_row *row);

/* Cuts a line at blanks again, but keeps units with their names, in one of three ways from 0. */
aw_status aw_header_rejoin(aw_pool *pool, const aw_row *row, int way, aw_row *out, aw_error *error);

#endif
