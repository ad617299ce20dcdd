/* What a receiver can record. */
#ifndef AW_CASE_QUANTITY_H
#define AW_CASE_QUANTITY_H

#include <stdbool.h>

typedef enum {
    AW_UR,
    AW_UZ,
    AW_VR,
    AW_VZ,
    AW_AR,
    AW_AZ,
    AW_SRR,
    AW_STT,
    AW_SZZ,
    AW_SRZ,
    AW_ERR,
    AW_ETT,
    AW_EZZ,
    AW_ERZ,
    AW_P,
    AW_QUANTITIES
} aw_quantity;

/* The names, with NULL after the last. */
extern const char *const aw_quantity_names[AW_QUANTITIES + 1];

/* Whether two quantities are components of one vector or tensor. */
static inline bool aw_quantities_alike(int a, int b)
{
    return *aw_quantity_names[a] == *aw_quantity_names[b];
}

typedef struct {
    const char *unit;
    int time_derivatives, space_derivatives; /* of the displacement */
} aw_quantity_kind;

aw_quantity_kind aw_quantity_kind_of(int quantity);

#endif
