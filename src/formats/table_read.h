/* The one reader of tables: signals, Prony series, sweep tables and measurements. */
#ifndef AW_FORMATS_TABLE_READ_H
#define AW_FORMATS_TABLE_READ_H

#include "formats/table.h"

/* Without `keyed`, this is aw_table_read(). */
aw_status aw_table_read_file(const char *path, aw_key_test keyed, int block, aw_table **out,
                             aw_error *error);

/* The same on bytes in memory. */
aw_status aw_table_parse(const char *name, const char *bytes, size_t size, aw_key_test keyed,
                         int block, aw_table **out, aw_error *error);

/* aw_table_parse() and aw_table_read(), with the pool as the owner. */
aw_status aw_table_parse_into(aw_pool *pool, const char *name, const char *bytes, size_t size,
                              int block, aw_table **out, aw_error *error);
aw_status aw_table_read_into(aw_pool *pool, const char *path, int block, aw_table **out,
                             aw_error *error);

#endif
