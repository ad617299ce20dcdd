#include "case/quantity.h"

#include <math.h>
#include <string.h>

const char *const aw_quantity_names[] = {
    "ur",    "uz",          "vr",          "vz",          "ar",         "az",      "srr",
    "stt",   "szz",         "srz",         "err",         "ett",        "ezz",     "erz",
    "p",     "ut",          "vt",          "at",          "srt",        "stz",     "ert",
    "etz",   "ux",          "uy",          "vx",          "vy",         "ax",      "ay",
    "sxx",   "syy",         "sxy",         "sxz",         "syz",        "exx",     "eyy",
    "exy",   "exz",         "eyz",         "eh",          "e1",         "e3",      "s1",
    "s3",    "v",           NULL,          "vertical",    "rocking",    "torsion", "horizontal",
    "force", "phase_speed", "group_speed", "ellipticity", "attenuation"};

aw_quantity_kind aw_quantity_kind_of(int quantity)
{
    static const char *const others[] = {"N/m", "N.m", "N.m", "N/m", "N", "m/s", "m/s", "1", "1/m"};
    if (quantity > AW_QUANTITIES)
        return (aw_quantity_kind){others[quantity - AW_VERTICAL_STIFFNESS]};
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

int aw_quantity_parts(int quantity, int out[AW_MOST_PARTS])
{
    static const int strains[] = {AW_EXX, AW_EYY, AW_EXY, AW_EZZ, AW_EXZ, AW_EYZ},
                     stresses[] = {AW_SXX, AW_SYY, AW_SXY, AW_SZZ, AW_SXZ, AW_SYZ},
                     speeds[] = {AW_VX, AW_VY, AW_VZ};
    *out = quantity;
    if (quantity < AW_EH || quantity > AW_SPEED)
        return 1;
    int count = quantity == AW_EH || quantity == AW_SPEED ? 3 : AW_MOST_PARTS;
    memcpy(out,
           quantity == AW_SPEED ? speeds
           : quantity >= AW_S1  ? stresses
                                : strains,
           count * sizeof *out);
    return count;
}

bool aw_quantity_is_made_of(int quantity, int part)
{
    int parts[AW_MOST_PARTS];
    for (int i = aw_quantity_parts(quantity, parts) - 1; i >= 0; i--)
        if (parts[i] == part)
            return true;
    return false;
}

/* An eigenvalue of a symmetric tensor, by the cosine that solves its cubic. */
static double principal(const double t[AW_MOST_PARTS], bool largest)
{
    double mean = (t[0] + t[1] + t[3]) / 3, xx = t[0] - mean, yy = t[1] - mean, zz = t[3] - mean,
           xy = t[2], xz = t[4], yz = t[5];
    double size = sqrt((xx * xx + yy * yy + zz * zz + 2 * (xy * xy + xz * xz + yz * yz)) / 6),
           determinant =
               xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz);
    double angle = acos(fmax(fmin(determinant / (2 * size * size * size), 1), -1)) / 3;
    return mean + 2 * size * cos(largest ? angle : angle + 2 * M_PI / 3);
}

double aw_quantity_from_parts(int quantity, const double parts[AW_MOST_PARTS])
{
    if (quantity == AW_EH)
        return (parts[0] + parts[1]) / 2 + hypot((parts[0] - parts[1]) / 2, parts[2]);
    if (quantity == AW_SPEED)
        return hypot(hypot(parts[0], parts[1]), parts[2]);
    return quantity < AW_EH ? *parts : principal(parts, quantity == AW_E1 || quantity == AW_S1);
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
