/* VTK's XML files. x is r and y is z; each element is a Lagrange cell with its own points, so that
 * stresses can jump. */
#ifndef AW_OUTPUT_VTK_H
#define AW_OUTPUT_VTK_H

#include "base/buffer.h"
#include "solve/state.h"

/* This process's elements, as a .vtu file. */
aw_status aw_vtk_write_piece(const char *path, const aw_space *space, const aw_state *state,
                             double time, aw_error *error);

/* The .pvtu file that joins STEM_0.vtu, STEM_1.vtu and so on. */
void aw_vtk_describe_pieces(const aw_model *model, const char *stem, int pieces, aw_buffer *text);

#endif
