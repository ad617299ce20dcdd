/* The columns of a result: each receiver's quantities, and then a plate's own. A complex value has
 * two, the real part first. */
#ifndef AW_CASE_COLUMNS_H
#define AW_CASE_COLUMNS_H

#include "case/model.h"

typedef struct {
    const char *name;
    int station, quantity;
} aw_column;

typedef AW_LIST(aw_column) aw_columns;

/* Appends those of a station that lies in that material. It warns of one on a singular point. */
aw_status aw_columns_add(aw_model *model, int station, int material, aw_columns *out,
                         aw_error *error);

/* Appends the plate's own columns, once the stations have theirs. `solved` gets what a method is to
 * find at the stations: each linear quantity that those columns follow from, once. */
aw_status aw_columns_complete(aw_model *model, aw_columns *columns, aw_columns *solved,
                              aw_error *error);

#endif
