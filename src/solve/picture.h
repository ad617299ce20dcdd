/* What a snapshot in 3D shows on one process: a box of nodes of the regular domain. */
#ifndef AW_SOLVE_PICTURE_H
#define AW_SOLVE_PICTURE_H

#include "mesh/brick.h"

/* A node's values are its displacement, its velocity and its pressure. */
enum { AW_PICTURE_VALUES = 7 };

typedef struct {
    aw_numbers lines[3]; /* of the whole picture; along z, levels */
    aw_box nodes;        /* which may be none */
    double *values;      /* of those, if there are to be snapshots */
} aw_picture;

static inline size_t aw_picture_index(const aw_picture *picture, const int node[3])
{
    size_t index = 0;
    for (int d = 2; d >= 0; d--)
        index = index * (size_t)(picture->nodes.high[d] - picture->nodes.low[d]) +
                (size_t)(node[d] - picture->nodes.low[d]);
    return index;
}

#endif
