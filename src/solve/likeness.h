/* Which cells have the same matrix, and so can share its factors. */
#ifndef AW_SOLVE_LIKENESS_H
#define AW_SOLVE_LIKENESS_H

#include "mesh/mesh.h"

/* The same for two cells of one material and mode, if their shapes agree to nine digits, and
 * their places do along each direction that enters the matrix. */
uint64_t aw_cell_likeness(const aw_model *model, const aw_cell *cell);

/* The cells with those that are alike side by side. The regular ones stay first, and every mode
 * has the same order. */
aw_status aw_cells_by_likeness(aw_pool *pool, const aw_model *model, const aw_mesh *mesh, int **out,
                               aw_error *error);

#endif
