/* A snapshot in 3D: this process's picture, as hexahedra between its nodes. */
#ifndef AW_OUTPUT_VTK_VOLUME_H
#define AW_OUTPUT_VTK_VOLUME_H

#include "solve/picture.h"

enum { AW_VOLUME_FIELDS = 3 };

/* The attributes of one of its arrays of point data. */
aw_phrase aw_vtk_volume_field(int field);

aw_status aw_vtk_write_volume(const char *path, const aw_brick *brick, const aw_picture *picture,
                              const double *frame, double time, aw_error *error);

#endif
