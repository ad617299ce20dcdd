/* The elements of an r-z mesh, as a leapfrog takes them. */
#ifndef AW_METHODS_EXPLICIT_PLANE_H
#define AW_METHODS_EXPLICIT_PLANE_H

#include "methods/explicit/assembly.h"
#include "physics/stretch.h"

/* The kernels want the axis at ξ = -1, and an axis-aligned element's ξ along r and η along z. */
typedef struct {
    bool swapped, flipped[2]; /* the second: each of the kernel's directions against the cell's */
} aw_turn;

typedef struct {
    aw_lattice lattice;
    const aw_space *space;
    const aw_absorber *absorber;
    aw_turn *turns; /* of each cell */
} aw_plane;

/* `step` is as in aw_lattice. */
aw_status aw_plane_create(aw_pool *pool, const aw_space *space, const aw_absorber *absorber,
                          double step, aw_plane *out, aw_error *error);

/* The cell's own number of one of the kernel's nodes. */
int aw_plane_node(const aw_plane *plane, int cell, int node);

#endif
