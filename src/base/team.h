/* The processes that share a computation. MPI's own failures abort the job, as is its default. */
#ifndef AW_BASE_TEAM_H
#define AW_BASE_TEAM_H

#include "base/status.h"

#include <mpi.h>

typedef struct {
    MPI_Comm comm;
    int rank, size;
} aw_team;

aw_status aw_team_worst(const aw_team *team, aw_status status, aw_error *error);

/* Gives every process the worst status of any, with the message of the first that has it. The
 * wrapper lets an analyser see that a failure stays one. */
static inline aw_status aw_team_agree(const aw_team *team, aw_status status, aw_error *error)
{
    aw_status worst = aw_team_worst(team, status, error);
    return worst != AW_OK ? worst : status;
}

/* Replaces each value by its sum, or its largest, over the processes. */
void aw_team_sum(const aw_team *team, double *values, int count);
void aw_team_largest(const aw_team *team, double *values, int count);

#endif
