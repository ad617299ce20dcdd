#include "case/quantity.h"

#include <stddef.h>

const char *const aw_quantity_names[] = {"ur",  "uz",  "vr",  "vz",  "ar",  "az",  "srr", "stt",
                                         "szz", "srz", "err", "ett", "ezz", "erz", "p",   NULL};

aw_quantity_kind aw_quantity_kind_of(int quantity)
{
    switch (aw_quantity_names[quantity][0]) {
    case 'u':
        return (aw_quantity_kind){"m", 0, 0};
    case 'v':
        return (aw_quantity_kind){"m/s", 1, 0};
    case 'a':
        return (aw_quantity_kind){"m/s2", 2, 0};
    case 'e':
        return (aw_quantity_kind){"", 0, 1};
    default:
        return (aw_quantity_kind){"Pa", 0, 1};
    }
}
