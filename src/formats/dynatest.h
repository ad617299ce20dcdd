/* Dynatest's F25 files. Each line's first cell says what kind it is. */
#ifndef AW_FORMATS_DYNATEST_H
#define AW_FORMATS_DYNATEST_H

#include "formats/drops.h"
#include "formats/table.h"

bool aw_is_dynatest(const char *text);
aw_status aw_dynatest_read(const aw_spreadsheet *sheet, aw_drops *out, aw_error *error);

/* Fills a table, which has its path, with one of the histories. */
aw_status aw_dynatest_history(const aw_spreadsheet *sheet, int block, aw_table *out,
                              aw_error *error);

#endif
