#include "methods/explicit/halo.h"

aw_status aw_halo_ready(aw_pool *pool, aw_halo *halo, aw_error *error)
{
    AW_NEW(pool, halo->requests, 2 * halo->neighbours.count);
    for (int k = 0; k < halo->neighbours.count; k++) {
        aw_neighbour *other = &halo->neighbours.items[k];
        AW_NEW(pool, other->buffer, other->sent.count * halo->width);
    }
    return AW_OK;
}

void aw_halo_begin(const aw_halo *halo, void *numbers)
{

    MPI_Datatype type = halo->width == sizeof(float) ? MPI_FLOAT : MPI_DOUBLE;
    for (int k = 0; k < halo->neighbours.count; k++) {
        const aw_neighbour *other = &halo->neighbours.items[k];
        MPI_Irecv((char *)numbers + other->first * halo->width, other->count, type, other->rank,
                  halo->tag, halo->comm->mpi, &halo->requests[2 * k]);
        for (int i = 0; i < other->sent.count; i++)
            if (halo->width == sizeof(float))
                ((float *)other->buffer)[i] = ((const float *)numbers)[other->sent.items[i]];
            else
                ((double *)other->buffer)[i] = ((const double *)numbers)[other->sent.items[i]];
        MPI_Isend(other->buffer, other->sent.count, type, other->rank, halo->tag, halo->comm->mpi,
                  &halo->requests[2 * k + 1]);
    }
}

void aw_halo_end(const aw_halo *halo)
{
    if (halo->neighbours.count)
        MPI_Waitall(2 * halo->neighbours.count, halo->requests, MPI_STATUSES_IGNORE);
}
