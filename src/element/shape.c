#include "element/shape.h"

#include <math.h>

aw_frame aw_shape_frame(const aw_shape *shape, double xi, double eta)
{
    const double a[3] = {xi * (xi - 1) / 2, 1 - xi * xi, xi * (xi + 1) / 2};
    const double b[3] = {eta * (eta - 1) / 2, 1 - eta * eta, eta * (eta + 1) / 2};
    const double da[3] = {xi - 0.5, -2 * xi, xi + 0.5}, db[3] = {eta - 0.5, -2 * eta, eta + 0.5};
    /* Offsets from a corner keep the digits of a small element far from the origin. */
    aw_frame f = {.at = shape->node[0]};
    for (int j = 0; j < 3; j++)
        for (int i = 0; i < 3; i++) {
            double r = shape->node[3 * j + i].r - shape->node[0].r;
            double z = shape->node[3 * j + i].z - shape->node[0].z;
            f.at.r += a[i] * b[j] * r;
            f.at.z += a[i] * b[j] * z;
            f.along_xi.r += da[i] * b[j] * r;
            f.along_xi.z += da[i] * b[j] * z;
            f.along_eta.r += a[i] * db[j] * r;
            f.along_eta.z += a[i] * db[j] * z;
        }
    f.jacobian = f.along_xi.r * f.along_eta.z - f.along_xi.z * f.along_eta.r;
    return f;
}

static aw_point between(aw_point a, aw_point b)
{
    return (aw_point){(a.r + b.r) / 2, (a.z + b.z) / 2};
}

aw_shape aw_shape_from_corners(const aw_point c[4])
{
    aw_point low = between(c[0], c[1]), high = between(c[3], c[2]);
    return (aw_shape){{c[0], low, c[1], between(c[0], c[3]), between(low, high),
                       between(c[1], c[2]), c[3], high, c[2]}};
}

static double clamp(double x)
{
    return fmin(fmax(x, -1), 1);
}

/* The move along `tangent` that best closes the gap. */
static double slide(aw_point gap, aw_point tangent)
{
    return (gap.r * tangent.r + gap.z * tangent.z) /
           (tangent.r * tangent.r + tangent.z * tangent.z);
}

double aw_shape_nearest(const aw_shape *shape, aw_point point, double *xi, double *eta)
{
    *xi = *eta = 0;
    aw_point gap = {0, 0};
    for (int iteration = 0; iteration < 40; iteration++) {
        aw_frame f = aw_shape_frame(shape, *xi, *eta);
        gap = (aw_point){point.r - f.at.r, point.z - f.at.z};
        double d_xi = (gap.r * f.along_eta.z - gap.z * f.along_eta.r) / f.jacobian;
        double d_eta = (gap.z * f.along_xi.r - gap.r * f.along_xi.z) / f.jacobian;
        bool xi_held = fabs(*xi) == 1 && d_xi * *xi > 0;
        bool eta_held = fabs(*eta) == 1 && d_eta * *eta > 0;
        double next_xi = clamp(*xi + (eta_held ? slide(gap, f.along_xi) : d_xi));
        double next_eta = clamp(*eta + (xi_held ? slide(gap, f.along_eta) : d_eta));
        if (fabs(next_xi - *xi) + fabs(next_eta - *eta) < 1e-14)
            break;
        *xi = next_xi;
        *eta = next_eta;
    }
    return hypot(gap.r, gap.z);
}

aw_point aw_shape_on_side(const aw_shape *shape, int side, double x, aw_point *normal)
{
    double fixed = side == 1 || side == 2 ? 1 : -1, sign = side < 2 ? 1 : -1;
    aw_frame f = side % 2 ? aw_shape_frame(shape, fixed, x) : aw_shape_frame(shape, x, fixed);
    aw_point tangent = side % 2 ? f.along_eta : f.along_xi;
    *normal = (aw_point){sign * tangent.z, -sign * tangent.r};
    return f.at;
}

double aw_shape_side_length(const aw_shape *shape, int side)
{
    aw_point a = shape->node[aw_side_node(side, 0, 3)], b = shape->node[aw_side_node(side, 1, 3)];
    aw_point c = shape->node[aw_side_node(side, 2, 3)];
    return hypot(b.r - a.r, b.z - a.z) + hypot(c.r - b.r, c.z - b.z);
}

double aw_shape_side_bulge(const aw_shape *shape, int side)
{
    aw_point a = shape->node[aw_side_node(side, 0, 3)], b = shape->node[aw_side_node(side, 1, 3)];
    aw_point c = shape->node[aw_side_node(side, 2, 3)];
    return fabs((b.r - a.r) * (c.z - a.z) - (b.z - a.z) * (c.r - a.r)) /
           hypot(c.r - a.r, c.z - a.z);
}
