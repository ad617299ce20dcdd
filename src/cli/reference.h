#ifndef AW_CLI_REFERENCE_H
#define AW_CLI_REFERENCE_H

#include <axiwave/axiwave.h>

/* Reads a user's table of histories, and makes standard input a copy in the form of receivers.csv,
 * so that the post-processor needs no reader of its own. Columns that name no quantity are left
 * out. */
aw_status reference_as_input(const char *path, aw_error *error);

#endif
