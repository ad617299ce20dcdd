/* Notices a stored file that was cut short or changed. */
#ifndef AW_OUTPUT_CHECKSUM_H
#define AW_OUTPUT_CHECKSUM_H

#include <stdbool.h>
#include <stdint.h>

/* A file's checksum, which is never 0; or 0 if it cannot be read. That of a text file leaves out a
 * byte-order mark and carriage returns, which editors and version control add. */
uint64_t aw_checksum_of(const char *path);

/* Whether a table or a VTK file ends as axiwave ends them. That is all that can be asked of the
 * files of a release that kept no checksums. */
bool aw_file_ends_whole(const char *path);

#endif
