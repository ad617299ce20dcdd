#include "base/comm.h"

aw_status aw_comm_worst(const aw_comm *comm, aw_status status, aw_error *error)
{
    if (comm->size == 1)
        return status;
    int worst[2] = {(int)status, comm->rank};
    MPI_Allreduce(MPI_IN_PLACE, worst, 1, MPI_2INT, MPI_MAXLOC, comm->mpi);
    if (worst[0] != AW_OK) {
        aw_error unheard = {""}, *shared = error ? error : &unheard;
        MPI_Bcast(shared->message, sizeof shared->message, MPI_CHAR, worst[1], comm->mpi);
    }
    return (aw_status)worst[0];
}

void aw_comm_spread(const aw_comm *comm, void *bytes, int size)
{
    if (comm->size > 1)
        MPI_Bcast(bytes, size, MPI_BYTE, 0, comm->mpi);
}

void aw_comm_sum(const aw_comm *comm, double *values, int count)
{
    if (comm->size > 1)
        MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, MPI_SUM, comm->mpi);
}

void aw_comm_largest(const aw_comm *comm, double *values, int count)
{
    if (comm->size > 1)
        MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, MPI_MAX, comm->mpi);
}
