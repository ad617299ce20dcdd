/* For programs that manage MPI themselves. */
#ifndef AXIWAVE_MPI_H
#define AXIWAVE_MPI_H

#include <axiwave/axiwave.h>
#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A session on a duplicate of `comm`. Only its processes need call. Destroy the session before
 * MPI_Finalize(). */
AW_API aw_status aw_session_create_on(MPI_Comm comm, aw_session **out, aw_error *error);

#ifdef __cplusplus
}
#endif
#endif
