/* The processes that share a computation. MPI's own failures abort the job, as is its default. */
#ifndef AW_BASE_COMM_H
#define AW_BASE_COMM_H

#include <axiwave/axiwave.h>
#include <mpi.h>

typedef struct {
    MPI_Comm mpi;
    int rank, size;
} aw_comm;

aw_status aw_comm_worst(const aw_comm *comm, aw_status status, aw_error *error);

/* Gives every process the worst status of any, with the message of the first that has it. The
 * wrapper lets an analyser see that a failure stays one. */
static inline aw_status aw_comm_agree(const aw_comm *comm, aw_status status, aw_error *error)
{
    aw_status worst = aw_comm_worst(comm, status, error);
    return worst != AW_OK ? worst : status;
}

/* Gives every process the first one's bytes. */
void aw_comm_spread(const aw_comm *comm, void *bytes, int size);

/* Replaces each value by its sum, or its largest, over the processes. */
void aw_comm_sum(const aw_comm *comm, double *values, int count);
void aw_comm_largest(const aw_comm *comm, double *values, int count);

#endif
