/* The line of receivers in a result's folder, as a record. */
#ifndef AW_ARRAYS_STORED_H
#define AW_ARRAYS_STORED_H

#include "formats/shot.h"

/* It takes the largest family of numbered receivers, with their distances from the first load. They
 * are `guided` if they lie one above another. */
aw_status aw_stored_line_read(aw_pool *pool, const char *folder, aw_shot *out, bool *guided,
                              aw_error *error);

#endif
