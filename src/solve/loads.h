/* The loads, as vectors that their signals multiply. */
#ifndef AW_SOLVE_LOADS_H
#define AW_SOLVE_LOADS_H

#include "mesh/locate.h"
#include "physics/drive.h"
#include "physics/timeline.h"
#include "solve/state.h"

typedef struct {
    aw_local unknown;
    double value;
} aw_load_entry;

typedef struct {
    AW_LIST(aw_load_entry) entries; /* this process's share */
    aw_drive drive;
    bool in_fluid;
    double volume[3]; /* in a fluid the signal is a volume's acceleration: its u, v and a */
} aw_source;

/* A load's power is effort·rate, and `rate` is the rate of `travel`. Each process gives its
 * share. Leapfrog counts the work of all loads itself, and gives that as the first one's travel. */
typedef struct {
    double effort, travel, rate;
} aw_port;

/* Refuses a load that does not act on the mesh as it should. `places` gets one for each load,
 * which means something for those at a point. */
aw_status aw_loads_locate(const aw_model *model, const aw_mesh *mesh, aw_location *places,
                          aw_error *error);

/* The part, in the side's own coordinate, that a disk covers of a side of a solid. Between two
 * solids the upper one takes the load, unless the load names the other. */
bool aw_side_is_under_disk(const aw_model *model, const aw_mesh *mesh, const aw_load *load,
                           const aw_cell *cell, int side, aw_range *part);

/* Refuses a load at a point that makes no field on an edge of that kind: AW_FREE or AW_FIXED. */
aw_status aw_load_check_edge(const aw_model *model, int index, int kind, aw_error *error);

/* These refuse a load or a station that no ground of its material holds. */
aw_status aw_load_refuse_place(const aw_model *model, int index, aw_error *error);
aw_status aw_station_refuse_place(const aw_model *model, int index, aw_error *error);

/* Gives a source its entries. */
aw_status aw_source_place(aw_pool *pool, const aw_space *space, const aw_load *load,
                          aw_location place, aw_source *out, aw_error *error);

/* What multiplies the entries at the step after `step`, with the scale of a fluid's rows. */
double aw_source_next(const aw_source *source, const aw_newmark *scheme, int step);

/* Moves on to `step`. */
void aw_source_advance(aw_source *source, const aw_newmark *scheme, int step);
aw_port aw_source_port(const aw_source *source, const aw_space *space, const aw_state *state,
                       int step);

#endif
