/* States over a space, and the keys under which a checkpoint holds their values. */
#ifndef AW_SOLVE_STATE_H
#define AW_SOLVE_STATE_H

#include "solve/space.h"

/* The solution, in one array: the carried values, then u, v and a. In a fluid, u is χ. */
typedef struct {
    double *carried, *field[3];
} aw_state;

/* The length of a state that stops after `fields` of u, v and a. */
static inline size_t aw_state_size(const aw_space *space, int fields)
{
    return (size_t)space->carried_size + (size_t)fields * space->size;
}

aw_state aw_state_over(const aw_space *space, double *values, int fields);

/* Describes blocks of `lanes(batch)` aw_lanes for each batch, one after the other. */
typedef int (*aw_block_size)(const aw_space *space, const aw_cell *cell);
aw_status aw_space_block_layout(aw_pool *pool, const aw_space *space, aw_block_size lanes,
                                aw_layout *out, aw_error *error);

/* Hands over `count` states of `fields` fields that lie one after the other. */
aw_status aw_space_archive(const aw_space *space, aw_archive *archive, double *states, int count,
                           int fields, aw_error *error);

#endif
