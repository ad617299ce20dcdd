#include "formats/target.h"

#include "base/buffer.h"
#include "base/limits.h"
#include "text/numbers.h"
#include "text/words.h"

#include <expat.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

typedef struct {
    aw_pool *pool;
    const char *path;
    aw_dispersion *out;
    aw_error *error;
    aw_status status;
    XML_Parser parser;
    aw_phrase text; /* of the present element */
    bool in_target, enabled, valid, phase;
    aw_dispersion_point point;
    double deviation;
} reader;

bool aw_is_gzipped(const char *bytes, size_t size)
{
    return size > 2 && memcmp(bytes, "\x1f\x8b", 2) == 0;
}

static void on_text(void *context, const XML_Char *text, int length)
{
    reader *in = context;
    in->text = aw_phrase_of("%s%.*s", in->text.text, length, text);
}

static void on_start(void *context, const XML_Char *name, const XML_Char **attributes)
{
    reader *in = context;
    (void)attributes;
    in->text = (aw_phrase){""};
    in->in_target = in->in_target || strcmp(name, "DispersionTarget") == 0;
    if (strcmp(name, "ModalCurve") == 0) {
        in->point = (aw_dispersion_point){AW_RAYLEIGH, 0, NAN, NAN, NAN, NAN};
        in->enabled = in->phase = true;
    }
    if (strstr(name, "StatPoint") || strstr(name, "StatisticalPoint")) {
        in->valid = true;
        in->deviation = in->point.frequency = in->point.speed = NAN;
    }
}

/* Up to its version 2, Dinver gave the deviation of the slowness itself, which is far below 1. */
static void on_end(void *context, const XML_Char *name)
{
    reader *in = context;
    const char *text = in->text.text + strspn(in->text.text, " \n\r\t");
    double number = NAN;
    aw_scan_number(text, &number);
    in->in_target = in->in_target && strcmp(name, "DispersionTarget") != 0;
    if (strcmp(name, "x") == 0)
        in->point.frequency = number;
    else if (strcmp(name, "mean") == 0)
        in->point.speed = 1 / number;
    else if (strcmp(name, "stddev") == 0)
        in->deviation = number;
    else if (strcmp(name, "index") == 0)
        in->point.mode = number >= 0 && number < AW_MAX_MODES ? (int)number : -1;
    else if (aw_same_start(name, "polari", strlen("polari")))
        in->point.wave = aw_same_start(text, "Love", strlen("Love")) ? AW_LOVE : AW_RAYLEIGH;
    else if (strcmp(name, "slowness") == 0)
        in->phase = *text == 'P';
    else if (strcmp(name, "enabled") == 0 || strcmp(name, "valid") == 0)
        *(*name == 'e' ? &in->enabled : &in->valid) = *text == 't';
    else if ((strstr(name, "StatPoint") || strstr(name, "StatisticalPoint")) && in->in_target &&
             in->enabled && in->valid && in->status == AW_OK) {
        aw_error *error = in->error;
        int line = (int)XML_GetCurrentLineNumber(in->parser);
        in->status = in->phase
                         ? aw_curve_add(in->pool, in->path, line, in->point,
                                        in->deviation >= 1 ? in->deviation
                                                           : 1 + in->deviation * in->point.speed,
                                        in->out, error)
                         : AW_REFUSE("%s:%d: this curve holds group speeds; disable it, as only "
                                     "phase speeds are read",
                                     in->path, line);
    }
}

static aw_status unzip(const char *path, const char *bytes, size_t size, aw_buffer *out,
                       aw_error *error)
{
    enum { GZIP_HEADER = 16 };
    z_stream stream = {.next_in = (Bytef *)bytes, .avail_in = (uInt)size};
    int state = inflateInit2(&stream, MAX_WBITS + GZIP_HEADER);
    while (state == Z_OK && out->length <= AW_MAX_TABLE_BYTES) {
        Bytef piece[1 << 14];
        stream.next_out = piece;
        stream.avail_out = sizeof piece;
        state = inflate(&stream, Z_NO_FLUSH);
        aw_buffer_append(out, piece, sizeof piece - stream.avail_out);
    }
    inflateEnd(&stream);
    if (state != Z_STREAM_END)
        return AW_REFUSE("%s: this packed file is damaged or cut off near byte %lu, or unpacks to "
                         "over %d MB; copy it again",
                         path, stream.total_in, AW_MAX_TABLE_BYTES / 1000000);
    return out->failed ? AW_OUT_OF_MEMORY : AW_OK;
}

/* A tar's member has a block with its name, and with its size in octal. */
aw_status aw_target_parse(aw_pool *pool, const char *path, const char *bytes, size_t size,
                          aw_dispersion *out, aw_error *error)
{
    enum { BLOCK = 512, NAME = 100, SIZE_AT = 124, DIGITS = 12 };
    AW_BUFFER(tar);
    AW_TRY(unzip(path, bytes, size, &tar, error));
    for (size_t at = 0; at + BLOCK <= tar.length;) {
        size_t length =
            strtoul(aw_phrase_of("%.*s", DIGITS, tar.text + at + SIZE_AT).text, NULL, 8);
        bool contents = strstr(aw_phrase_of("%.*s", NAME, tar.text + at).text, "contents.xml") &&
                        !strstr(aw_phrase_of("%.*s", NAME, tar.text + at).text, "Pax");
        if (length > tar.length - at - BLOCK)
            break;
        if (contents) {
            reader in = {pool, path, out, error, .parser = XML_ParserCreate(NULL)};
            if (!in.parser)
                return AW_OUT_OF_MEMORY;
            XML_SetUserData(in.parser, &in);
            XML_SetElementHandler(in.parser, on_start, on_end);
            XML_SetCharacterDataHandler(in.parser, on_text);
            if (XML_Parse(in.parser, tar.text + at + BLOCK, (int)length, true) != XML_STATUS_OK)
                in.status = AW_REFUSE("%s:%d: its XML is damaged; save the target again", path,
                                      (int)XML_GetCurrentLineNumber(in.parser));
            XML_ParserFree(in.parser);
            AW_TRY(in.status);
        }
        at += BLOCK + (length + BLOCK - 1) / BLOCK * BLOCK;
    }
    return out->count ? AW_OK
                      : AW_REFUSE("%s: this packed file is no target of Dinver's with a dispersion "
                                  "curve; unpack it first",
                                  path);
}
