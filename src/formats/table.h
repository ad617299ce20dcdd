/* A table that has been read: its columns, with their names and units, and its rows. */
#ifndef AW_FORMATS_TABLE_H
#define AW_FORMATS_TABLE_H

#include "formats/sheet.h"

struct aw_table {
    aw_pool pool;
    const char *path;
    char separator;
    char decimal_mark; /* 0 where no number in the table settles it */
    int width, header_line;
    const char **names, **units;
    AW_LIST(aw_row) rows;
};

#endif
