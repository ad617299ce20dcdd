/* How an object hands over its state, to be saved or restored, without knowing of files. */
#ifndef AW_BASE_ARCHIVE_H
#define AW_BASE_ARCHIVE_H

#include "base/comm.h"
#include <axiwave/axiwave.h>
#include <stddef.h>
#include <stdint.h>

/* A vector spread over the processes. A value's key, from 0 to below `total`, is its place
 * however the vector is spread; values with a negative key are not kept. */
typedef struct {
    const int64_t *keys;
    size_t count;
    int64_t total;
} aw_layout;

/* Both calls are collective, and copy in the direction that `restoring` says. */
typedef struct aw_archive {
    bool restoring;
    uint32_t version; /* of the format */
    aw_status (*shared)(struct aw_archive *self, void *bytes, size_t size, aw_error *error);
    aw_status (*spread)(struct aw_archive *self, double *values, const aw_layout *layout,
                        aw_error *error);
} aw_archive;

#define AW_ARCHIVE(archive, object) (archive)->shared(archive, &(object), sizeof(object), error)

/* Hands over sums of which each process has a share. The first process is left with the whole. */
static inline aw_status aw_archive_shares(aw_archive *archive, const aw_comm *comm, double *values,
                                          int count, aw_error *error)
{
    aw_comm_sum(comm, values, count);
    aw_status status = archive->shared(archive, values, (size_t)count * sizeof *values, error);
    if (comm->rank)
        for (int k = 0; k < count; k++)
            values[k] = 0;
    return status;
}

#endif
