/* A table with keys of a case in its header, and their values in its rows. */
#ifndef AW_FORMATS_TABLE_KEYED_H
#define AW_FORMATS_TABLE_KEYED_H

#include "formats/table.h"

aw_status aw_table_lay_out_keyed(aw_table *table, const aw_spreadsheet *sheet, aw_error *error);

#endif
