/* Files and folders. */
#ifndef AW_BASE_FILE_H
#define AW_BASE_FILE_H

#include "base/pool.h"

/* Reads a whole file of at most `limit` bytes, and ends it with a zero byte. */
aw_status aw_file_read(aw_pool *pool, const char *path, size_t limit, char **bytes, size_t *size,
                       aw_error *error);
aw_status aw_file_write(const char *path, const void *bytes, size_t size, aw_error *error);

/* Closes a file that was written, and fails if any write to it did. */
aw_status aw_file_close(FILE *file, const char *path, aw_error *error);

/* The failure of a write to `path`, from errno, with its remedy. */
aw_status aw_write_failed(const char *path, aw_error *error);
bool aw_file_exists(const char *path);
bool aw_file_is_same(const char *one, const char *other);

/* Removes a folder with all that it holds. */
void aw_file_remove_tree(const char *path);

/* Makes a folder that only this user can enter, and that goes with the pool. */
aw_status aw_file_private_folder(aw_pool *pool, const char **path, aw_error *error);

/* Has a file, or a folder's list of names, reach the disk. A file system that cannot is no fault.
 */
aw_status aw_file_sync(const char *path, aw_error *error);

/* Renames a finished draft, so that after a power cut `path` is the old file or the new, whole. */
aw_status aw_file_replace(const char *draft, const char *path, aw_error *error);

aw_status aw_file_copy(const char *from, const char *to, aw_error *error);

/* Starts a file on its way to the disk, so that several can be synced for the price of one. */
void aw_file_start_sync(const char *path);

#endif
