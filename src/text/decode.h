/* Text files, however they were saved. */
#ifndef AW_TEXT_DECODE_H
#define AW_TEXT_DECODE_H

#include "base/pool.h"

/* Turns bytes into UTF-8 with no byte-order mark and with '\n' between lines. `name` is for
 * messages. */
aw_status aw_decode(aw_pool *pool, const char *name, const char *bytes, size_t size, char **text,
                    aw_error *error);
aw_status aw_decode_file(aw_pool *pool, const char *path, size_t limit, char **text,
                         aw_error *error);

/* Replaces typographic minus signs, spaces and full-width forms by ASCII ones, in place. */
void aw_plain_signs(char *text);

#endif
