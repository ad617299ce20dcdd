/* The geometry of a quadrilateral: a biquadratic map of the square [-1, 1]². */
#ifndef AW_ELEMENT_SHAPE_H
#define AW_ELEMENT_SHAPE_H

#include "base/geometry.h"

typedef struct {
    aw_point node[9]; /* row by row; ξ runs fastest */
} aw_shape;

/* The map at one point. */
typedef struct {
    aw_point at, along_xi, along_eta;
    double jacobian;
} aw_frame;

aw_frame aw_shape_frame(const aw_shape *shape, double xi, double eta);

/* Turns derivatives by ξ and η into those by r and z. */
static inline aw_point aw_frame_gradient(const aw_frame *f, double by_xi, double by_eta)
{
    return (aw_point){(by_xi * f->along_eta.z - by_eta * f->along_xi.z) / f->jacobian,
                      (by_eta * f->along_xi.r - by_xi * f->along_eta.r) / f->jacobian};
}

/* The straight-sided shape with these corners, taken counterclockwise. */
aw_shape aw_shape_from_corners(const aw_point corner[4]);

/* Finds the element's point that is nearest to `point`, and returns its distance. */
double aw_shape_nearest(const aw_shape *shape, aw_point point, double *xi, double *eta);

/* Sides 0 to 3 are η = -1, ξ = 1, η = 1 and ξ = -1. Each runs the way its coordinate rises. */

/* The index of the k-th node along a side, in a square of n by n. */
static inline int aw_side_node(int side, int k, int n)
{
    return side % 2 ? k * n + (side == 1 ? n - 1 : 0) : k + (side == 2 ? n * (n - 1) : 0);
}

/* The point at x in [-1, 1] along a side, and the outward normal times ds/dx. */
aw_point aw_shape_on_side(const aw_shape *shape, int side, double x, aw_point *normal);
double aw_shape_side_length(const aw_shape *shape, int side);

/* How far the side's middle lies off its chord. */
double aw_shape_side_bulge(const aw_shape *shape, int side);

#endif
