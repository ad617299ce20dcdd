/* A rigid plate on a mesh. Stiff springs tie the nodes under it to one another. */
#ifndef AW_SOLVE_PLATE_H
#define AW_SOLVE_PLATE_H

#include "case/quantity.h"
#include "solve/space.h"

typedef struct {
    aw_local unknowns[2];
    double matrix[4];
} aw_tie;

typedef struct {
    AW_LIST(aw_tie) ties; /* of this process's cells */
    aw_local rim;         /* the unknown at the rim, if its cell is this process's; or -1 */
} aw_plate_ties;

/* The pattern around the axis of one of a plate's motions, which are named as its stiffnesses. */
aw_fourier_mode aw_plate_mode(int motion);

/* The space must have that one mode. */
aw_status aw_plate_tie(aw_pool *pool, const aw_space *space, int motion, aw_plate_ties *out,
                       aw_error *error);

#endif
