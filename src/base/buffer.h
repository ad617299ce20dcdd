/* Text that grows. */
#ifndef AW_BASE_BUFFER_H
#define AW_BASE_BUFFER_H

#include "base/pool.h"

/* Growing text. A failed allocation shows once, in aw_buffer_keep(). */
typedef struct {
    char *text;
    size_t length, capacity;
    bool failed;
} aw_buffer;
#define AW_BUFFER(name) aw_buffer name __attribute__((cleanup(aw_buffer_free))) = {0}
void aw_buffer_append(aw_buffer *buffer, const void *bytes, size_t size);
void aw_buffer_print(aw_buffer *buffer, const char *format, ...) AW_PRINTF(2);

/* Appends a cell of a table for people: padded to `width` characters, and then two blanks. */
void aw_buffer_column(aw_buffer *buffer, const char *cell, int width);

/* Hands the text to the pool, and empties the buffer. */
aw_status aw_buffer_keep(aw_buffer *buffer, aw_pool *pool, const char **out, aw_error *error);
void aw_buffer_free(aw_buffer *buffer);

#endif
