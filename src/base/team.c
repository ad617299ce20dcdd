#include "base/team.h"

aw_status aw_team_worst(const aw_team *team, aw_status status, aw_error *error)
{
    if (team->size == 1)
        return status;
    int worst[2] = {(int)status, team->rank};
    MPI_Allreduce(MPI_IN_PLACE, worst, 1, MPI_2INT, MPI_MAXLOC, team->comm);
    if (worst[0] != AW_OK) {
        aw_error unheard = {""}, *shared = error ? error : &unheard;
        MPI_Bcast(shared->message, sizeof shared->message, MPI_CHAR, worst[1], team->comm);
    }
    return (aw_status)worst[0];
}

void aw_team_sum(const aw_team *team, double *values, int count)
{
    if (team->size > 1)
        MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, MPI_SUM, team->comm);
}

void aw_team_largest(const aw_team *team, double *values, int count)
{
    if (team->size > 1)
        MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, MPI_MAX, team->comm);
}
