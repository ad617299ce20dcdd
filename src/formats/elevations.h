/* The heights of a surface on a grid: an ESRI ASCII grid, or a table of x, y and z. */
#ifndef AW_FORMATS_ELEVATIONS_H
#define AW_FORMATS_ELEVATIONS_H

#include "base/geometry.h"
#include "base/pool.h"

typedef struct {
    aw_numbers lines[2]; /* along x and y, ascending */
    double *heights;     /* x runs fastest */
    aw_range range;
} aw_elevations;

/* `metres` is the length of the file's unit, for whichever numbers state none. */
aw_status aw_elevations_parse(aw_pool *pool, const char *name, const char *bytes, size_t size,
                              double metres, aw_elevations *out, aw_error *error);
aw_status aw_elevations_read(aw_pool *pool, const char *path, double metres, aw_elevations *out,
                             aw_error *error);

/* Takes the point `origin` of the map to 0. */
void aw_elevations_move(aw_elevations *grid, const double origin[3]);

/* A smooth surface through the heights, which keeps those of its rim beyond the grid. */
double aw_elevations_at(const aw_elevations *grid, double x, double y);

#endif
