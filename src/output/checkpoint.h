/* A checkpoint file: a mark, a format version, whatever is archived, and a checksum of all that.
 * The first process does the reading and writing, so any number of them can resume from it. */
#ifndef AW_OUTPUT_CHECKPOINT_H
#define AW_OUTPUT_CHECKPOINT_H

#include "base/archive.h"
#include "base/comm.h"

typedef aw_status (*aw_archiver)(void *context, aw_archive *archive, aw_error *error);

/* Both are collective. `path` matters on the first process only. An earlier checkpoint stays until
 * the new one is whole. `content` may stop before the end when restoring. */
aw_status aw_checkpoint_write(const aw_comm *comm, const char *path, aw_archiver content,
                              void *context, aw_error *error);
aw_status aw_checkpoint_read(const aw_comm *comm, const char *path, aw_archiver content,
                             void *context, aw_error *error);

#endif
