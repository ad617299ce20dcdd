#include "case/quantity.h"

#include <math.h>
#include <string.h>

const char *const aw_quantity_names[] = {
    "ur",  "uz", "vr",  "vz",  "ar",  "az",  "srr", "stt", "szz", "srz", "err", "ett", "ezz",
    "erz", "p",  "ut",  "vt",  "at",  "srt", "stz", "ert", "etz", "ux",  "uy",  "vx",  "vy",
    "ax",  "ay", "sxx", "syy", "sxy", "sxz", "syz", "exx", "eyy", "exy", "exz", "eyz", NULL};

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

aw_quantity_sum aw_quantity_turned(int quantity, double own, double receiver)
{
    const char *name = aw_quantity_names[quantity];
    if (!name[1] || name[1] == 'z')
        return (aw_quantity_sum){{quantity}, {1}};
    double angle = own - (quantity >= AW_UX ? 0 : receiver), c = cos(angle), s = sin(angle);
    c = fabs(c) < 1e-15 ? 0 : c;
    s = fabs(s) < 1e-15 ? 0 : s;
    /* The solution's r and θ, along the first and the second horizontal direction. */
    const double radial[] = {c, s}, hoop[] = {-s, c};
    int i = strchr("ty", name[1]) != NULL, rate = aw_quantity_kind_of(quantity).time_derivatives;
    if (!name[2])
        return (aw_quantity_sum){{AW_UR + 2 * rate, AW_UT + rate}, {radial[i], hoop[i]}};
    int planar = *name == 's' ? AW_SRR : AW_ERR, circumferential = *name == 's' ? AW_SRT : AW_ERT;
    if (name[2] == 'z')
        return (aw_quantity_sum){{planar + AW_SRZ - AW_SRR, circumferential + 1},
                                 {radial[i], hoop[i]}};
    int j = strchr("ty", name[2]) != NULL;
    return (aw_quantity_sum){
        {planar, planar + 1, circumferential},
        {radial[i] * radial[j], hoop[i] * hoop[j], radial[i] * hoop[j] + hoop[i] * radial[j]}};
}
