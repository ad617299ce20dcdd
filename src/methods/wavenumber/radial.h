/* Concentric rings as the kernels see them: high-order elements along r, and beyond the last of
 * those the stiffness of ground that goes on. A solid has u_r and u_θ as cos kz, and u_z as sin kz.
 * A fluid has the potential χ as cos kz, and its equation is multiplied by −s², which makes the
 * matrix symmetric. */
#ifndef AW_METHODS_WAVENUMBER_RADIAL_H
#define AW_METHODS_WAVENUMBER_RADIAL_H

#include "methods/wavenumber/ground.h"

/* An entry of the matrix is a polynomial in k. Its coefficients are sums of parts, which in a solid
 * go as the P moduli, the shear moduli and s². */
enum { AW_POWERS = 3, AW_PARTS = 3 };

typedef struct {
    aw_range span;
    int material, order; /* one of order 0 is a node, and has no width */
} aw_radial_element;

/* An element's share of one azimuthal order's matrix. */
typedef struct {
    int first, size;                        /* of its unknowns */
    double (*entries)[AW_POWERS][AW_PARTS]; /* the lower triangle, row by row */
    int wall;        /* the unknown across a fluid's wall on its inner side; or -1 */
    double coupling; /* with that one, over s² */
} aw_radial_block;

/* A load, or a reading: Σ (weights[i][0] + k·weights[i][1])·unknown[first + i]. */
typedef struct {
    int first, size;
    double (*weights)[2];
} aw_functional;

typedef struct {
    aw_kinematics kinematics;
    int unknowns;
    int *starts, *rows; /* each row's first column, and the place that its column 0 would have */
    aw_radial_block *blocks;
    size_t tuned; /* where its coefficients lie in a thread's work */
    AW_LIST(aw_functional) loads, readings;
    int first_kernel; /* each load has one for each reading */
} aw_radial_system;

typedef struct {
    AW_LIST(aw_radial_element) elements;
    AW_LIST(aw_radial_system) systems; /* one for each of the model's modes */
    bool held; /* whether the last node is fixed, in place of the ground beyond it */
    int most_entries, most_unknowns;
    size_t tuned_bytes;
    aw_zone *zones;
    int zone_count, *found; /* the zone of each load, and then of each station */
} aw_rings;

/* A thread's work starts with this, and then has each system's coefficients, a matrix and a vector.
 */
typedef struct {
    aw_moduli outside;
    double complex s_squared;
    bool fluid, isotropic;
} aw_tuned_rings;

static inline int aw_radial_entries(const aw_radial_system *system)
{
    return system->rows[system->unknowns];
}

/* Numbers the unknowns of a system that has its kinematics, and integrates its elements. */
aw_status aw_radial_assemble(aw_pool *pool, const aw_model *model, const aw_rings *rings,
                             aw_radial_system *system, aw_error *error);

/* What one unknown of an element gives at a radius: the field's components, as in integrals.h, each
 * as a polynomial in k. A fluid has its χ in the place of σzz. */
typedef struct {
    double field[AW_FIELD][2];
} aw_radial_shape;

enum { AW_MOST_RADIAL_ORDER = 20, AW_MOST_SHAPES = AW_COMPONENTS * (AW_MOST_RADIAL_ORDER + 1) };

/* Returns how many unknowns the element has. */
int aw_radial_shapes(const aw_model *model, const aw_rings *rings, const aw_kinematics *kinematics,
                     int element, double r, aw_radial_shape out[AW_MOST_SHAPES]);

/* Whether a component of the field goes as sin kz. */
static inline bool aw_is_odd_along_z(int component)
{
    return component == AW_VERTICAL || component == AW_FIELD_TENSOR + AW_RZ ||
           component == AW_FIELD_TENSOR + AW_TZ;
}

void aw_rings_tune(const aw_ground *ground, double complex s, const aw_factors *factors,
                   void *work);

#endif
