/* Rows that sum up the others, such as a spreadsheet's averages and totals. */
#ifndef AW_FORMATS_TABLE_SUMMARY_H
#define AW_FORMATS_TABLE_SUMMARY_H

#include "formats/table.h"

/* Takes out each row below the first that says that it is one, and a last row that stands out by
 * its label and holds the sums or the means of the others. `said` gets a sentence for each. */
aw_status aw_table_drop_summaries(aw_table *table, aw_pool *pool, aw_texts *said, aw_error *error);

#endif
