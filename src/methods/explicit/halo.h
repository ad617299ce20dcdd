/* The exchange of some of an array's numbers with the neighbouring processes. */
#ifndef AW_METHODS_EXPLICIT_HALO_H
#define AW_METHODS_EXPLICIT_HALO_H

#include "base/comm.h"
#include "base/pool.h"

typedef struct {
    int rank;
    AW_LIST(int) sent; /* their places in the array */
    int first, count;  /* of the places that take what it sends */
    char *buffer;
} aw_neighbour;

typedef struct {
    const aw_comm *comm;
    size_t width; /* of a number */
    int tag;
    AW_LIST(aw_neighbour) neighbours;
    MPI_Request *requests;
} aw_halo;

/* Once the lists are complete. */
aw_status aw_halo_ready(aw_pool *pool, aw_halo *halo, aw_error *error);

/* Other work may go on between these two. */
void aw_halo_begin(const aw_halo *halo, void *numbers);
void aw_halo_end(const aw_halo *halo);

#endif
