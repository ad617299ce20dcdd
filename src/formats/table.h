/* A table that has been read: its columns, with their names and units, and its rows. */
#ifndef AW_FORMATS_TABLE_H
#define AW_FORMATS_TABLE_H

#include "formats/sheet.h"

/* In place of a block's number: all of them, as one. */
enum { AW_ALL_BLOCKS = -0x7FFF };

struct aw_table {
    aw_pool pool;
    const char *path;
    char separator;
    char decimal_mark; /* 0 where no number in the table settles it */
    int width, header_line;
    int commented_line; /* the first comment that would pass for a row; or 0 */
    const char **names, **units;
    AW_LIST(aw_row) rows;

    /* A deflectometer's history: time, force, and each sensor's deflection, with either sign. Its
     * units are the format's, and give way to any that the user states. */
    bool deflectometer;
};

/* A column's unit or, where one is expected, what ends a name such as "depth_m" or "T_degC". */
const char *aw_table_unit_or_suffix(const aw_table *table, int column);

/* Whether its first or its last cell is a number. */
bool aw_table_column_is_numeric(const aw_table *table, int column);

#endif
