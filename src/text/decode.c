#include "text/decode.h"

#include "base/file.h"
#include "text/code_page.h"

#include <iconv.h>
#include <stdint.h>
#include <string.h>

/* Returns the length of the UTF-8, or -1 if the bytes are not in that encoding. */
static long convert(const char *encoding, const char *bytes, size_t size, char *out, size_t room)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return -1;
    char *in = (char *)bytes, *end = out;
    size_t done = iconv(converter, &in, &size, &end, &room);
    iconv_close(converter);
    return done == (size_t)-1 ? -1 : end - out;
}

/* UTF-16 and UTF-32 show in their mark, or in the zero bytes of their ASCII. */
static const char *wide_encoding(const char *bytes, size_t size)
{
    if (size >= 4 && memcmp(bytes, "\xFF\xFE\0\0", 4) == 0)
        return "UTF-32LE";
    if (size >= 4 && memcmp(bytes, "\0\0\xFE\xFF", 4) == 0)
        return "UTF-32BE";
    size_t zeros[2] = {0, 0}, seen = size < 4096 ? size : 4096;
    for (size_t i = 0; i < seen; i++)
        zeros[i % 2] += bytes[i] == 0;
    if (size >= 2 && (memcmp(bytes, "\xFF\xFE", 2) == 0 || zeros[1] > seen / 4 + zeros[0]))
        return "UTF-16LE";
    if (size >= 2 && (memcmp(bytes, "\xFE\xFF", 2) == 0 || zeros[0] > seen / 4 + zeros[1]))
        return "UTF-16BE";
    return NULL;
}

/* The length of the UTF-8 character that starts here, or 0 if there is none. */
static size_t character_length(const char *bytes, size_t size)
{
    const unsigned char *c = (const unsigned char *)bytes;
    size_t length = *c < 0x80   ? 1
                    : *c < 0xC2 ? 0
                    : *c < 0xE0 ? 2
                    : *c < 0xF0 ? 3
                    : *c < 0xF5 ? 4
                                : 0;
    for (size_t k = 1; k < length; k++)
        if (k >= size || (c[k] & 0xC0) != 0x80)
            return 0;
    return length;
}

/* UTF-8 that a Western program has added a few bytes to. Returns -1 if the strays outnumber the
 * sound characters, as they do in a code page. */
static long convert_mixed(const char *bytes, size_t size, char *out)
{
    long sound = 0, strays = 0, length = 0;
    for (size_t at = 0, n = 0; at < size; at += n ? n : 1) {
        n = character_length(bytes + at, size - at);
        sound += n > 1;
        strays += n == 0;
    }
    if (strays <= sound)
        for (size_t at = 0, n = 0; at < size; at += n ? n : 1) {
            n = character_length(bytes + at, size - at);
            long added = n == 1 ? 1
                                : convert(n ? "UTF-8" : "WINDOWS-1252", bytes + at, n ? n : 1,
                                          out + length, 4);
            if (n == 1)
                out[length] = bytes[at];
            length += added < 0 ? convert("UTF-8", "\uFFFD", 3, out + length, 3) : added;
        }
    return strays <= sound ? length : -1;
}

aw_status aw_decode(aw_pool *pool, const char *name, const char *bytes, size_t size, char **text,
                    aw_error *error)
{
    size_t room = 3 * size + 1;
    char *out = NULL;
    AW_NEW(pool, out, room + 1);
    const char *wide = wide_encoding(bytes, size);
    long length = convert(wide ? wide : "UTF-8", bytes, size, out, room);
    if (length < 0 && !wide)
        length = convert_mixed(bytes, size, out);
    if (length < 0 && !wide)
        length = convert(aw_code_page(bytes, size).text, bytes, size, out, room);
    if (length < 0 && !wide)
        length = convert("ISO-8859-1", bytes, size, out, room);
    /* Old programs end a file with Ctrl-Z or pad it with zeros. */
    while (length > 0 && (out[length - 1] == '\x1A' || out[length - 1] == '\0'))
        length--;
    if (length < 0 || memchr(out, 0, (size_t)length))
        return AW_REFUSE("%s:1: this is not a text file, or it is cut short; save it as plain text "
                         "(from a spreadsheet, as CSV)",
                         name);
    out[length] = '\0';
    char *end = out;
    for (const char *in = out; *in; in++) {
        if (*in & 0x80 &&
            (strncmp(in, "\uFEFF", 3) == 0 || strncmp(in, "\u200B", 3) == 0)) { /* invisible */
            in += 2;
        } else if (*in == '\r') {
            in += strncmp(in, "\r\r\n", 3) == 0 ? 2 : in[1] == '\n';
            *end++ = '\n';
        } else {
            *end++ = *in;
        }
    }
    *end = '\0';
    *text = out;
    return AW_OK;
}

aw_status aw_decode_file(aw_pool *pool, const char *path, size_t limit, char **text,
                         aw_error *error)
{
    AW_SCRATCH(scratch);
    char *bytes = NULL;
    size_t size = 0;
    AW_TRY(aw_file_read(&scratch, path, limit, &bytes, &size, error));
    return aw_decode(pool, path, bytes, size, text, error);
}

void aw_plain_signs(char *text)
{
    static const struct {
        const char *sign;
        char plain;
    } signs[] = {{"\u2212", '-'}, {"\u2013", '-'}, {"\u2010", '-'}, {"\u2011", '-'},
                 {"\u00A0", ' '}, {"\u202F", ' '}, {"\u2009", ' '}, {"\u3000", ' '}};
    char *end = text;
    while (*text) {
        char c = *text;
        size_t length = 1;
        for (int i = 0; c & 0x80 && i < AW_COUNT(signs); i++)
            if (strncmp(text, signs[i].sign, strlen(signs[i].sign)) == 0) {
                c = signs[i].plain;
                length = strlen(signs[i].sign);
            }
        /* The full-width forms U+FF01 to U+FF5E, as East Asian keyboards type them. */
        if (c == '\xEF' && (text[1] & 0xFE) == 0xBC && text[2]) {
            int code = (text[1] & 1) << 6 | (text[2] & 0x3F);
            c = (char)(code >= 1 && code <= 0x5E ? code + ' ' : c);
            length = c & 0x80 ? 1 : 3;
        }
        *end++ = c;
        text += length;
    }
    *end = '\0';
}
