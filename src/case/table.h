/* The one reader of tables: signals, Prony series, sweep tables and measurements. */
#ifndef AW_CASE_TABLE_H
#define AW_CASE_TABLE_H

#include "case/grid.h"

struct aw_table {
    aw_pool pool;
    const char *path;
    char separator;
    char decimal_mark; /* 0 where no number in the table settles it */
    int width, header_line;
    const char **names, **units;
    AW_LIST(aw_row) rows;
};

/* aw_table_read() or aw_table_read_keyed() on bytes in memory. */
aw_status aw_table_parse(const char *name, const char *bytes, size_t size, bool keyed, int block,
                         aw_table **out, aw_error *error);

/* aw_table_read(), with the pool as the owner. */
aw_status aw_table_read_into(aw_pool *pool, const char *path, int block, aw_table **out,
                             aw_error *error);

/* The mark that the cells show, which may have units after their numbers. Two are an error. */
aw_status aw_table_find_decimal_mark(aw_table *table, bool with_units, aw_error *error);

/* A number of the table, with a decimal point and no grouping. */
aw_status aw_table_plain_number(const aw_table *table, const aw_row *row, const char *cell,
                                aw_phrase *out, aw_error *error);

/* Finds a table's rows, names and units among its lines. */
aw_status aw_table_lay_out(aw_table *table, const aw_grid *grid, int block, aw_error *error);
aw_status aw_table_lay_out_keyed(aw_table *table, const aw_grid *grid, aw_error *error);

#endif
