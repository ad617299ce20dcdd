#include "base/buffer.h"

#include <stdlib.h>
#include <string.h>

static bool reserve(aw_buffer *buffer, size_t size)
{
    if (!buffer->failed && buffer->length + size >= buffer->capacity) {
        size_t capacity = 2 * buffer->capacity + size + 256;
        char *text = realloc(buffer->text, capacity);
        buffer->failed = !text;
        if (text) {
            buffer->text = text;
            buffer->capacity = capacity;
        }
    }
    return !buffer->failed;
}

void aw_buffer_append(aw_buffer *buffer, const void *bytes, size_t size)
{
    if (!reserve(buffer, size))
        return;
    memcpy(buffer->text + buffer->length, bytes, size);
    buffer->length += size;
    buffer->text[buffer->length] = '\0';
}

void aw_buffer_print(aw_buffer *buffer, const char *format, ...)
{
    for (size_t size = 64; reserve(buffer, size);) {
        va_list arguments;
        va_start(arguments, format);
        size_t room = buffer->capacity - buffer->length;
        size = aw_vprint(buffer->text + buffer->length, room, format, arguments);
        va_end(arguments);
        if (size < room) {
            buffer->length += size;
            return;
        }
    }
}

void aw_buffer_column(aw_buffer *buffer, const char *cell, int width)
{
    for (const char *c = cell; *c; c++)
        width -= (*c & 0xC0) != 0x80;
    aw_buffer_print(buffer, "%s%*s", cell, width > 0 ? width + 2 : 2, "");
}

aw_status aw_buffer_keep(aw_buffer *buffer, aw_pool *pool, const char **out, aw_error *error)
{
    aw_buffer_append(buffer, "", 0);
    if (buffer->failed)
        return AW_OUT_OF_MEMORY;
    char *text = buffer->text;
    *buffer = (aw_buffer){0};
    *out = text;
    return aw_pool_adopt(pool, free, text, error);
}

void aw_buffer_free(aw_buffer *buffer)
{
    free(buffer->text);
    *buffer = (aw_buffer){0};
}
