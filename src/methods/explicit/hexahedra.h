/* The cells of a brick, as a leapfrog takes them. */
#ifndef AW_METHODS_EXPLICIT_HEXAHEDRA_H
#define AW_METHODS_EXPLICIT_HEXAHEDRA_H

#include "mesh/brick.h"
#include "methods/explicit/assembly.h"

typedef struct {
    aw_lattice lattice;
    const aw_brick *brick;
    aw_basis basis;
    aw_box own, near;  /* this process's cells, and those with their neighbours */
    int (*cells)[3];   /* of the lattice */
    int (*offsets)[3]; /* of an element's nodes */
} aw_hexahedra;

/* `step` is as in aw_lattice. */
aw_status aw_hexahedra_create(aw_pool *pool, const aw_brick *brick, const aw_comm *comm,
                              double step, aw_hexahedra *out, aw_error *error);

/* The lattice's number of a cell that is near. */
int aw_hexahedra_number(const aw_hexahedra *grid, const int cell[3]);

/* Links the fluids to the solids that they touch. */
aw_status aw_hexahedra_link(aw_pool *pool, const aw_hexahedra *grid, aw_leapfrog *leapfrog,
                            aw_error *error);

/* A cell's heights at its nodes, and there the gradient of ζ. */
enum { AW_CUBE = AW_SQUARE * AW_LINE };
typedef struct {
    double scale[2]; /* dξ/dx and dη/dy */
    double heights[AW_CUBE], tilts[AW_CUBE][3];
    bool aligned;
} aw_hexahedron;

void aw_hexahedra_shape(const aw_hexahedra *grid, const int cell[3], aw_hexahedron *out);

#endif
