/* The parts of VTK's XML files that all snapshots share. */
#ifndef AW_OUTPUT_VTK_FILE_H
#define AW_OUTPUT_VTK_FILE_H

#include "base/print.h"
#include "base/status.h"

#include <stdio.h>

/* Up to the attributes of the data set's own tag. */
aw_phrase aw_vtk_file_start(const char *type);

aw_phrase aw_vtk_attributes(const char *type, const char *name, int components);

/* Writes the bytes after the first eight of `array`, which take their number, in base 64. It
 * needs room for two more. */
void aw_vtk_write_array(FILE *file, aw_phrase about, unsigned char *array, size_t size);

/* A checkpoint may count on a piece's file, so that is never left half written. */
aw_status aw_vtk_begin_piece(const char *path, double time, size_t points, size_t cells, FILE **out,
                             aw_error *error);
aw_status aw_vtk_end_piece(FILE *file, const char *path, aw_error *error);

#endif
