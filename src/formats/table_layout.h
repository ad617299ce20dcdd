/* Tells a table's data from its titles and notes. */
#ifndef AW_FORMATS_TABLE_LAYOUT_H
#define AW_FORMATS_TABLE_LAYOUT_H

#include "formats/table.h"

/* Finds a table's rows, names and units among its lines. */
aw_status aw_table_lay_out(aw_table *table, const aw_spreadsheet *sheet, int block,
                           aw_error *error);

#endif
